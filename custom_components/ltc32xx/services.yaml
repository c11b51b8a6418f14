camera_flash:
  target:
    entity:
      integration: ltc32xx
      domain: light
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
