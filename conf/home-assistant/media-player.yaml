# A TV tile for one display, as a Home Assistant package. See docs/home-assistant.md.
#
# Replace "lobby" with your display: its name in the two MQTT topics, and elsewhere the start of
# its entity IDs. Copy those from the device's page: Home Assistant derives them from the label,
# and from 2026.6 puts the area before it, as in switch.ground_floor_lobby_power.
# Delete the parts marked "mute" or "volume" if the display has no such entity.

media_player:
  - platform: universal
    name: Lobby TV
    unique_id: lobby_tv
    device_class: tv
    # An unknown state shows as off, so that the tile offers to switch the display on.
    state_template: >-
      {% set power = states('switch.lobby_power') %}
      {{ power if power in ['on', 'unavailable'] else 'off' }}
    attributes:
      source: select.lobby_input
      source_list: select.lobby_input|options
      volume_level: sensor.lobby_volume_level  # volume
      is_volume_muted: switch.lobby_mute  # mute
    commands:
      turn_on:
        action: switch.turn_on
        target:
          entity_id: switch.lobby_power
      turn_off:
        action: switch.turn_off
        target:
          entity_id: switch.lobby_power
      select_source:
        action: select.select_option
        target:
          entity_id: select.lobby_input
        data:
          option: "{{ source }}"
      volume_set:  # volume
        action: number.set_value
        target:
          entity_id: number.lobby_volume
        data:
          value: "{{ (volume_level * state_attr('number.lobby_volume', 'max')) | round }}"
      # The bridge steps from a fresh read, so quick presses add up.
      volume_up:  # volume
        action: mqtt.publish
        data:
          topic: displays/lobby/set/volume
          payload: up
      volume_down:  # volume
        action: mqtt.publish
        data:
          topic: displays/lobby/set/volume
          payload: down
      volume_mute:  # mute
        action: "switch.turn_{{ 'on' if is_volume_muted else 'off' }}"
        target:
          entity_id: switch.lobby_mute

# A media player's volume runs from 0 to 1, and a display's to 30, 31 or 100.
template:  # volume
  - sensor:
      - name: Lobby volume level
        unique_id: lobby_volume_level
        availability: "{{ has_value('number.lobby_volume') }}"
        state: >-
          {{ states('number.lobby_volume') | float(0)
             / (state_attr('number.lobby_volume', 'max') or 1) }}
