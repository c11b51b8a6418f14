blueprint:
  name: Level bar
  description: >-
    Shows a number as a bar on a row of lights. The last lit one is dimmed to show the
    remainder. While the sensor has no number, the bar is dark.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    sensor:
      name: Sensor
      selector:
        entity:
          filter:
            domain: [sensor, number, input_number, counter]
    lights:
      name: Lights
      description: The row, from its empty end to its full end, or one group of them in that order.
      selector:
        entity:
          multiple: true
          reorder: true
          filter:
            - { integration: ltc32xx, domain: light }
            - { integration: group, domain: light }
    minimum:
      name: Empty at
      default: 0
      selector:
        number:
          mode: box
          step: any
    maximum:
      name: Full at
      default: 100
      selector:
        number:
          mode: box
          step: any
    brightness:
      name: Brightness
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"

mode: restart

triggers:
  - trigger: state
    entity_id: !input sensor
    to: null
  # The lights missed any change while they were away.
  - trigger: state
    entity_id: !input lights
    from: unavailable
  - trigger: homeassistant
    event: start
  # This automation has been turned on. A new one has no `this` until it is loaded.
  - trigger: template
    value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"
  - trigger: event
    id: saved
    event_type: automation_reloaded

conditions:
  - alias: Ignore the saving of other automations
    condition: template
    value_template: >-
      {{ trigger.id != 'saved' or not this.attributes.last_triggered
         or this.attributes.last_triggered < as_datetime(this.last_changed) }}

actions:
  - variables:
      sensor: !input sensor
      lights: !input lights
      minimum: !input minimum
      maximum: !input maximum
      brightness: !input brightness
  # A scene reaches the chip as one write.
  - action: scene.apply
    data:
      entities: >-
        {% set lights = [lights] if lights is string else lights %}
        {# A group alone is the whole row. Among other lights it is one step. #}
        {% set lights = lights | length == 1 and state_attr(lights[0], 'entity_id') or lights %}
        {% set value = states(sensor) | float if is_number(states(sensor)) else none %}
        {% if value is none %}
          {% set part = 0 %}
        {% elif maximum == minimum %}
          {% set part = iif(value >= maximum, 1, 0) %}
        {% else %}
          {% set part = (value - minimum) / (maximum - minimum) %}
        {% endif %}
        {% set bar = namespace(states={}) %}
        {% for light in lights %}
          {% set share = [0, part * loop.length - loop.index0, 1] | sort %}
          {% set level = (share[1] * brightness * 255 / 100) | round | int %}
          {% set state = {'state': 'on', 'brightness': level, 'effect': 'off'} %}
          {% set bar.states = dict(bar.states, **{light: state if level else 'off'}) %}
        {% endfor %}
        {{ bar.states }}
