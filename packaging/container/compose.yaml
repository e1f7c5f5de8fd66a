# The tests build and run the image, but not this file, which needs a container engine.
# Put your display2mqtt.ini in config/ beside it, then: docker compose up --detach

services:
  mosquitto:
    image: docker.io/library/eclipse-mosquitto:2
    # This broker asks for no password, so only this machine may reach it.
    command: mosquitto -c /mosquitto-no-auth.conf
    ports:
      - 127.0.0.1:1883:1883
    restart: unless-stopped

  display2mqtt:
    build:
      context: ../..
      dockerfile: packaging/container/Containerfile
    # The default bridge ID is the host name, which would change with each new container.
    hostname: display2mqtt
    environment:
      DISPLAY2MQTT_MQTT_HOST: mosquitto
    volumes:
      - ./config:/etc/display2mqtt:ro
      # Opening hours and a display's clock use local time.
      - /etc/localtime:/etc/localtime:ro
    # For a serial port, with link = /dev/ttyUSB0. The name on the left survives a replug or reboot.
    # If the port's group is not number 20, add it with group_add.
    # devices:
    #   - /dev/serial/by-id/usb-YOUR-ADAPTER-if00-port0:/dev/ttyUSB0
    # For Wake-on-LAN, since a broadcast does not leave Docker's own network. The name mosquitto
    # is unknown there, so also set DISPLAY2MQTT_MQTT_HOST above to 127.0.0.1.
    # network_mode: host
    ulimits:
      nofile: 65536
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on: [mosquitto]
    restart: unless-stopped
