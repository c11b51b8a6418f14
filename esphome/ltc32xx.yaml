# Lets the LTC32xx integration reach chips on this device's I²C bus.
# Add it under `packages:`, as example-esp32.yaml does.

esphome:
  min_version: 2026.4.0

# A device can set these under its own `substitutions:`.
substitutions:
  # `services`, if its `api:` has that older word. ESPHome refuses to have both.
  ltc32xx_api_list: actions
  # The id of its own `i2c_device:`, if that is not a list, and so replaces ours.
  ltc32xx_i2c_device: ltc32xx_chip

# Finds the device's bus. The action below sets the address for each request.
i2c_device:
  - id: ltc32xx_chip
    address: 0x1C

globals:
  - id: ltc32xx_error
    type: std::string

api:
  ${ltc32xx_api_list}:
    # The number changes whenever the integration needs a different package.
    - action: ltc32xx_v1
      supports_response: status
      variables:
        address: int
        # Whole messages in hex; nothing, to see whether the chip is there; or "read",
        # to see whether something else is: these chips never answer a read.
        data: string
      then:
        - globals.set:
            id: ltc32xx_error
            value: !lambda |-
              // 0x1B is an LTC3206 or LTC3209, 0x1C an LTC3220 and 0x1D an LTC3220-1.
              if (address < 0x1B || address > 0x1D)
                return "not the address of an LTC32xx";
              const size_t length = address == 0x1B ? 3 : 2;
              const size_t count = data.size() / 2;
              // A copy, which has the bus and leaves the original its address.
              i2c::I2CDevice chip = *id(${ltc32xx_i2c_device});
              chip.set_i2c_address(address);

              uint8_t bytes[192];
              i2c::ErrorCode error = i2c::ERROR_OK;
              if (data == "read") {
                error = chip.read(bytes, 1);
              } else if (data.empty()) {
                error = chip.write(nullptr, 0);
              } else if (data.size() % (2 * length) != 0 || count > sizeof(bytes)) {
                return "wrong length";
              } else if (parse_hex(data.c_str(), data.size(), bytes, count) != data.size()) {
                return "not hex";
              } else {
                for (size_t at = 0; at < count && error == i2c::ERROR_OK; at += length)
                  error = chip.write(bytes + at, length);
              }

              if (error == i2c::ERROR_OK)
                return "";
              if (error == i2c::ERROR_NOT_ACKNOWLEDGED)
                return "not acknowledged";
              return "bus error " + std::to_string(error);
        - api.respond:
            success: !lambda return id(ltc32xx_error).empty();
            error_message: !lambda return id(ltc32xx_error);
