blueprint:
  name: Alert while
  description: >-
    Shows an alert on lights while an entity is in a state, or its number is beyond a
    threshold. Afterwards the lights show what they did before. Several of these
    automations can share a light: the highest priority shows. If the entity stops
    reporting, the alert stays until it has a value again.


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
      # With null, the editor shows no box.
      default: ""
      selector:
        number:
          mode: box
          step: any
    below:
      name: Or while it is below
      default: ""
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
            - { integration: ltc32xx, domain: light }
            - { integration: group, domain: light }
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
    ignore_dimmer:
      name: Ignore the dimmer
      description: Show the alert at its own brightness, even when the chip is dimmed.
      default: false
      selector:
        boolean:

mode: restart

variables:
  source: !input source
  # `states` is also the name of a template function.
  wanted: !input states
  above: !input above
  below: !input below
  lights: !input lights
  color: !input color
  effect: !input effect
  brightness: !input brightness
  priority: !input priority
  ignore_dimmer: !input ignore_dimmer
  # Whether the alert is due: true, false, or none while the entity has no value.
  # If the entity has just changed, a second item says whether it was due before.
  due: >-
    {% set no_value = ['unavailable', 'unknown'] %}
    {% set found = namespace(wanted=[], due=[]) %}
    {% for state in (wanted if wanted is list else [wanted]) %}
      {# YAML reads an unquoted on or off as a boolean. #}
      {% set state = iif(state, 'on', 'off') if state is boolean else state %}
      {% set found.wanted = found.wanted + [state | string | trim | lower] %}
    {% endfor %}
    {% set needs_value = is_number(above) or is_number(below)
                         or found.wanted | reject('in', no_value) | list %}
    {% set seen = [trigger.to_state, trigger.from_state] | map(attribute='state', default='unknown')
                  if trigger.id | default == 'source' else [states(source)] %}
    {# Numbers are compared by value: a helper that shows -18 has the state -18.0. #}
    {% set wanted_numbers = found.wanted | select('is_number') | map('float') | list %}
    {% for state in seen %}
      {% set is_listed = state | lower in found.wanted
                         or is_number(state) and state | float in wanted_numbers %}
      {% set is_above = is_number(state) and is_number(above) and state | float > above | float %}
      {% set is_below = is_number(state) and is_number(below) and state | float < below | float %}
      {% if is_listed or is_above or is_below %}
        {% set found.due = found.due + [true] %}
      {% elif needs_value and state in no_value %}
        {% set found.due = found.due + [none] %}
      {% else %}
        {% set found.due = found.due + [false] %}
      {% endif %}
    {% endfor %}
    {{ found.due }}

triggers:
  - trigger: state
    id: source
    entity_id: !input source
    to: null
  # An unavailable light does not tell which alerts it holds, and one whose chip has
  # never been set up refuses them. So a run at that time is repeated when it is back.
  - trigger: state
    id: light_is_back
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
  # A light keeps its alerts through a reload or an outage. Raising this one again
  # would undo a dismissal.
  - alias: Ignore the return of a light that has missed nothing
    condition: template
    value_template: >-
      {{ trigger.id != 'light_is_back' or not this.attributes.last_triggered
         or this.attributes.last_triggered >= trigger.from_state.last_changed }}
  - alias: Do nothing when the number only drifts, or the entity loses its value
    condition: template
    value_template: "{{ due | length == 1 or due[0] not in [none, due[1]] }}"

actions:
  - variables:
      lights: "{{ [lights] if lights is string else lights }}"
      members: "{{ expand(lights) | map(attribute='entity_id') | list }}"
      # An automation's id outlives a rename, so its hash marks the alert as this one's.
      mark: "while_{{ (this.attributes.get('id', this.entity_id) | md5)[:12] }}"
      # The card shows the alert's id, of which 64 characters are allowed.
      # The editor gives every new automation the blueprint's name, which says nothing.
      alert_id: >-
        {% set name = this.attributes.get('friendly_name', '') %}
        {% if name is match('(automation [0-9]+|New automation|Alert while)?$') %}
          {% set name = state_attr(source, 'friendly_name') or source %}
        {% endif %}
        {{ (name | string)[:55] | trim }} ({{ mark[6:12] }})
      ours: "{{ integration_entities('ltc32xx') | select('match', 'light[.]') | list }}"
      # The alert may have been raised under an earlier name, or under the bare mark.
      own_ids: >-
        {% set held = ours | map('state_attr', 'alerts') | list
                      + ours | map('state_attr', 'alert') | list %}
        {% set named = held | flatten | select('search', '[(]' ~ mark[6:12] ~ '[)]$') | list %}
        {{ ([alert_id, mark] + named) | unique(case_sensitive=true) | list }}
      # An edit may have taken a light off the list while it showed the alert.
      # A group that is away does not tell its members, so any light may be one.
      unlisted: >-
        {% set group_away = lights | reject('in', ours) | select('is_state', 'unavailable') | list %}
        {{ [] if group_away and due[0] is not false else ours | reject('in', members) | list }}
  - if: "{{ due[0] is true }}"
    then:
      - repeat:
          # The action reads an effect however it is typed, but refuses one that is
          # misspelt or that no target has. Blinking first keeps the alert from being lost.
          for_each: >-
            {% set typed = (effect or 'off') | string | lower | replace('(rows)', '') | trim %}
            {% if typed in members | map('state_attr', 'effect_list') | flatten %}
              {{ [typed] }}
            {% elif members and typed in ['blink', 'rainbow', 'chase', 'scan', 'wipe', 'alternate'] %}
              {{ ['blink'] }}
            {% else %}
              {{ ['blink', typed] }}
            {% endif %}
          sequence:
            - action: ltc32xx.alert
              continue_on_error: true
              target:
                entity_id: "{{ lights }}"
              data: >-
                {{ dict(alert_id=alert_id, effect=repeat.item, rgb_color=color,
                        brightness_pct=brightness, priority=priority,
                        **({'ignore_dimmer': true} if ignore_dimmer else {})) }}
  - repeat:
      for_each: "{{ own_ids }}"
      sequence:
        - variables:
            # Clearing ignores letter case where no id matches exactly.
            over: "{{ due[0] is false or due[0] is true and repeat.item | lower != alert_id | lower }}"
            cleared_on: "{{ unlisted + (lights if over else []) }}"
        - if: "{{ cleared_on | length > 0 }}"
          then:
            - action: ltc32xx.clear_alert
              target:
                entity_id: "{{ cleared_on }}"
              data:
                alert_id: "{{ repeat.item }}"
