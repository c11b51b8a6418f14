alert:
  target:
    entity:
      - integration: ltc32xx
        domain: light
      - integration: group
        domain: light
  # No field has a default here, because the form would start with it ticked. Ticking
  # a number selector fills in its minimum, such as a brightness of 0 or a period that
  # strobes. So those fields are text boxes for numbers, which start empty.
  fields:
    alert_id: &alert_id
      example: doorbell
      selector:
        text:
    color_name:
      example: red
      selector:
        select:
          translation_key: color
          mode: dropdown
          custom_value: true
          options: [red, orange, yellow, green, cyan, blue, magenta, white]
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
    priority:
      example: 50
      selector: &number
        text:
          type: number
    more_options:
      collapsed: true
      fields:
        brightness_pct:
          example: 100
          selector: &percent
            text:
              type: number
              suffix: "%"
        period:
          example: 0.5
          selector:
            text:
              type: number
              suffix: s
        fill:
          example: 50
          selector: *percent
        ignore_dimmer:
          example: true
          selector:
            constant:
              value: true
              label: ""
        rgb_color:
          example: "[255, 0, 0]"
          selector:
            color_rgb:
        color_temp_kelvin:
          example: 2700
          selector:
            text:
              type: number
              suffix: K
        hs_color:
          example: "[0, 100]"
          selector:
            object:
        xy_color:
          example: "[0.7, 0.3]"
          selector:
            object:
        rgbw_color:
          example: "[255, 0, 0, 50]"
          selector:
            object:
        brightness:
          example: 128
          selector: *number

clear_alert:
  target:
    entity:
      - integration: ltc32xx
        domain: light
      - integration: group
        domain: light
      # A rule's sensor.
      - integration: ltc32xx
        domain: sensor
        device_class: enum
  fields:
    alert_id: *alert_id

camera_flash:
  target:
    entity:
      integration: ltc32xx
      domain: light
      device_class: camera_flash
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
