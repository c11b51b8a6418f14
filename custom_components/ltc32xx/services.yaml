alert:
  target: &lights
    entity:
      integration: ltc32xx
      domain: light
  fields:
    effect:
      example: blink
      selector:
        select:
          translation_key: effect
          mode: dropdown
          options:
            - "off"
            - blink
            - blink_short
            - blink_slow
            - blink_short_slow
            - gradation_fast
            - gradation
            - gradation_slow
            - blink_fast
            - rainbow
            - chase
            - scan
            - wipe
            - alternate
    rgb_color:
      example: "[255, 0, 0]"
      selector:
        color_rgb:
    cycles:
      example: 3
      selector:
        number:
          min: 1
          max: 10000
          mode: box
    duration:
      example: "00:00:30"
      selector:
        duration:
    alert_id: &alert_id
      example: doorbell
      selector:
        text:
    priority:
      default: 50
      selector:
        number:
          min: 0
          max: 100
    more_options:
      collapsed: true
      fields:
        brightness_pct:
          default: 100
          selector: &percent
            number:
              min: 0
              max: 100
              unit_of_measurement: "%"
        period:
          example: 0.5
          selector:
            number:
              min: 0.1
              max: 3600
              step: 0.1
              mode: box
              unit_of_measurement: s
        fill:
          example: 50
          selector: *percent
        color_name:
          example: red
          selector:
            text:

clear_alert:
  target: *lights
  fields:
    alert_id: *alert_id

camera_flash:
  target: *lights
  fields:
    duration:
      default: 0.2
      selector:
        number:
          min: 0.01
          max: 2
          step: 0.01
          unit_of_measurement: s
    current:
      selector:
        number:
          min: 1
          max: 500
          mode: box
          unit_of_measurement: mA
