blueprint:
  name: Alert while
  description: >-
    Shows an alert on lights while an entity is in a state, or its number is beyond a
    threshold. Afterwards the lights show what they did before. Several of these
    automations can share a light: the highest priority shows.


    If you disable or delete the automation while its alert is on, the alert stays.
    Press **Clear alerts** on the chip's device page to remove it.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    source:
      name: Entity
      description: The entity to watch.
      selector:
        entity:
    states:
      name: While its state is
      description: >-
        Give each state as Home Assistant stores it: an open door is `on`. Add
        `unavailable` to be alerted when the entity stops reporting.
      default: ["on"]
      selector:
        text:
          multiple: true
    above:
      name: Or while it is above
      default: null
      selector:
        number:
          mode: box
          step: any
    below:
      name: Or while it is below
      default: null
      selector:
        number:
          mode: box
          step: any
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter:
            integration: ltc32xx
            domain: light
    color:
      name: Colour
      description: A light without colours ignores it.
      default: [255, 0, 0]
      selector:
        color_rgb:
    effect:
      name: Effect
      description: A light that lacks the effect blinks.
      default: blink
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
            - { value: chase, label: Chase (rows) }
            - { value: scan, label: Scan (rows) }
            - { value: wipe, label: Wipe (rows) }
            - { value: alternate, label: Alternate (rows) }
    brightness:
      name: Brightness
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    priority:
      name: Priority
      description: Where alerts share a light, the highest shows.
      default: 50
      selector:
        number:
          min: 0
          max: 100

mode: restart

variables:
  source: !input source
  # `states` is also the name of a template function.
  wanted: !input states
  above: !input above
  below: !input below
  lights: !input lights
  effect: !input effect
  # An automation's id outlives a rename. The hash fits any id into 64 characters.
  alert_id: "while_{{ (this.attributes.get('id', this.entity_id) | md5)[:12] }}"
  # Whether the alert is due now and, if the entity has just changed, before that.
  due: >-
    {% set before = trigger.from_state if trigger.id | default == 'source' else none %}
    {% set found = namespace(wanted=[], due=[]) %}
    {% for state in (wanted if wanted is list else [wanted]) %}
      {# YAML reads an unquoted on or off as a boolean. #}
      {% set state = iif(state, 'on', 'off') if state is boolean else state %}
      {% set found.wanted = found.wanted + [state | string | trim | lower] %}
    {% endfor %}
    {% for state in [states(source)] + ([before.state] if before else []) %}
      {% set beyond = is_number(state)
                      and (is_number(above) and state | float > above | float
                           or is_number(below) and state | float < below | float) %}
      {% set found.due = found.due + [beyond or state | lower in found.wanted] %}
    {% endfor %}
    {{ found.due }}

triggers:
  - trigger: state
    id: source
    entity_id: !input source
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
  - alias: Leave a dismissed alert off while the number only drifts
    condition: template
    value_template: "{{ due | length == 1 or due[0] != due[1] }}"

actions:
  - variables:
      lights: "{{ [lights] if lights is string else lights }}"
      shown_on: "{{ lights | select('has_value') | list if due[0] else [] }}"
      # An edit may have taken a light off the list while it showed the alert.
      cleared_on: >-
        {{ (lights if trigger.id | default == 'source' else integration_entities('ltc32xx'))
           | select('match', 'light[.]') | select('has_value')
           | reject('in', shown_on) | list }}
  - if: "{{ shown_on | length > 0 }}"
    then:
      - action: ltc32xx.alert
        target:
          entity_id: "{{ shown_on }}"
        data:
          alert_id: "{{ alert_id }}"
          priority: !input priority
          # The action refuses an effect that none of its targets has.
          effect: >-
            {% set known = shown_on | map('state_attr', 'effect_list') | flatten %}
            {{ (effect or 'off') if (effect or 'off') in known else 'blink' }}
          rgb_color: !input color
          brightness_pct: !input brightness
  - if: "{{ cleared_on | length > 0 }}"
    then:
      - action: ltc32xx.clear_alert
        target:
          entity_id: "{{ cleared_on }}"
        data:
          alert_id: "{{ alert_id }}"
