configuration:
  displays:
    name: Displays
    description: >-
      Each needs a name, a profile such as samsung-mdc, and a link such as tcp://HOST or a serial
      port under /dev/serial/by-id.
  mqtt:
    name: Broker
    description: Leave this empty for the Mosquitto add-on.
  probe:
    name: Probe
    description: >-
      A serial port or an address. At each start, the log then says which display answers there.
  log_level:
    name: Log level
