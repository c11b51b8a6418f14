blueprint:
  name: Light effects by voice
  description: >-
    Teaches Assist "make the status light blink", "make the status light breathe" and
    "stop blinking the status light", in English, for the lights that are exposed to it.
    LTC32xx lights understand these sentences and many more without it.
  domain: automation
  homeassistant:
    min_version: 2026.10.4

mode: parallel

triggers:
  - trigger: conversation
    id: blink
    command: make {name} blink
  - trigger: conversation
    id: gradation
    command: make {name} breathe
  - trigger: conversation
    id: "off"
    command:
      - stop (blinking|breathing) {name}
      # No [from] here: a sentence that matches twice keeps later triggers from running.
      - stop {name} (blinking|breathing)
      - make {name} stop (blinking|breathing)

actions:
  - variables:
      name: "{{ trigger.slots.name | regex_replace('(?i)^(the|my) | from$|[.!?]+$', '') }}"
  # Templates cannot see what is exposed, so let Assist look the name or alias up.
  - repeat:
      for_each:
        - "{{ name }}"
        - "{{ name | string | regex_replace('(?i) (light|led|lamp)$', '') }}"
      sequence:
        - action: conversation.process
          data:
            agent_id: conversation.home_assistant
            language: en
            text: "what is the state of {{ repeat.item }}"
          response_variable: answer
        - variables:
            found: >-
              {{ answer.response.data.get('success', [])
                 | selectattr('type', 'eq', 'entity') | map(attribute='id')
                 | select('match', 'light[.]') | list }}
        - if: "{{ found | length > 0 }}"
          then:
            - choose:
                - conditions: "{{ not has_value(found[0]) }}"
                  sequence:
                    - set_conversation_response: "Sorry, {{ name }} is unavailable."
                - conditions: "{{ trigger.id not in (state_attr(found[0], 'effect_list') or []) }}"
                  sequence:
                    - set_conversation_response: "Sorry, {{ name }} does not have that effect."
                - conditions: "{{ trigger.id == 'off' and is_state(found[0], 'off') }}"
                  sequence:
                    - set_conversation_response: It is already off.
              default:
                - action: light.turn_on
                  target:
                    entity_id: "{{ found[0] }}"
                  data:
                    effect: "{{ trigger.id }}"
                - set_conversation_response: >-
                    {{ {'blink': 'Blinking', 'gradation': 'Breathing', 'off': 'Stopped'}[trigger.id] }}.
            - stop: Answered
  - set_conversation_response: >-
      Sorry, I don't know one light called {{ name }}. Check its name, and that it is
      exposed to Assist.
