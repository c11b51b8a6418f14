blueprint:
  name: Status LED
  description: >-
    Shows the state of an entity on a light. Each state that you list has its own effect,
    brightness and colour. In any other state the light is off.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    source:
      name: Entity
      description: The entity whose state is shown.
      selector:
        entity:
    light:
      name: Light
      selector:
        entity:
          filter:
            - { integration: ltc32xx, domain: light }
            - { integration: group, domain: light }
    looks:
      name: Looks
      description: >-
        What the light does in each state. Give the state as Home Assistant stores it:
        an open door is `on`. Once any look has a colour, those without one are white.
      default:
        - state: "on"
          effect: "off"
          brightness: 100
        - state: unavailable
          effect: blink_short_slow
          brightness: 30
      selector:
        object:
          multiple: true
          label_field: state
          fields:
            state:
              label: State
              required: true
              selector:
                text:
            effect:
              label: Effect
              selector:
                select:
                  mode: dropdown
                  options:
                    - { value: "off", label: Steady }
                    - { value: blink, label: Blink }
                    - { value: blink_fast, label: Fast blink }
                    - { value: blink_short, label: Short blink }
                    - { value: blink_slow, label: Slow blink }
                    - { value: blink_short_slow, label: "Short, slow blink" }
                    - { value: gradation_fast, label: Breathe fast }
                    - { value: gradation, label: Breathe }
                    - { value: gradation_slow, label: Breathe slowly }
                    - { value: rainbow, label: Rainbow }
            brightness:
              label: Brightness
              selector:
                number:
                  min: 1
                  max: 100
                  unit_of_measurement: "%"
            color:
              label: Colour
              selector:
                color_rgb:

mode: restart

triggers:
  - trigger: state
    entity_id: !input source
    to: null
  # The light missed any change while it was away.
  - trigger: state
    entity_id: !input light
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
      source: !input source
      light: !input light
      looks: !input looks
      # The first look for this very state, or else the first for the same number:
      # a helper that shows -18 has the state -18.0.
      look: >-
        {% set actual = states(source) | lower %}
        {% set found = namespace(same_text=[], same_number=[]) %}
        {% for look in looks %}
          {# YAML reads an unquoted on or off as a boolean. #}
          {% set state = iif(look.state, 'on', 'off') if look.state is boolean else look.state %}
          {% set state = state | string | trim | lower %}
          {% if state == actual %}
            {% set found.same_text = found.same_text + [look] %}
          {% elif is_number(state) and is_number(actual) and state | float == actual | float %}
            {% set found.same_number = found.same_number + [look] %}
          {% endif %}
        {% endfor %}
        {{ (found.same_text + found.same_number) | first | default({}) }}
  - if: "{{ look | length > 0 }}"
    then:
      - variables:
          effect: "{{ (look.get('effect') or 'off') | string | trim | lower }}"
          # Without a colour of its own, a look would keep that of the look before it.
          color: >-
            {{ look.get('color')
               or ([255, 255, 255] if looks | selectattr('color', 'defined') | selectattr('color') | list else none) }}
          members: "{{ expand(light) | map(attribute='entity_id') | list }}"
          # A light without colours stays lit where it cannot show a rainbow.
          steady: >-
            {% set able = expand(light) | selectattr('attributes.effect_list', 'defined')
                          | selectattr('attributes.effect_list', 'contains', effect)
                          | map(attribute='entity_id') | list %}
            {{ members | reject('in', able) | list if effect == 'rainbow' else [] }}
      - repeat:
          for_each: "{{ [members | reject('in', steady) | list, steady] | select | list }}"
          sequence:
            - action: light.turn_on
              target:
                entity_id: "{{ repeat.item }}"
              data: >-
                {{ dict(effect='off' if repeat.item == steady else effect,
                        brightness_pct=look.brightness if is_number(look.get('brightness')) else 100,
                        **({'rgb_color': color} if color else {})) }}
    else:
      - action: light.turn_off
        target:
          entity_id: !input light
