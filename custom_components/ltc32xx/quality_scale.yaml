# The project's own assessment. Home Assistant does not grade custom integrations.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: exempt
    comment: The chips cannot be read, so nothing polls.
  brands:
    status: done
    comment: The icon is in brand/, as for any custom integration.
  common-modules: done
  config-flow-test-coverage: done
  config-flow: done
  dependency-transparency:
    status: done
    comment: gpiod is installed on first use, so that a failure cannot stop the I²C chips. aioesphomeapi comes with ESPHome.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: The integration has no conditions of its own.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: The integration has no triggers of its own.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data:
    status: done
    comment: Only the coordinators and rules, which must outlast a reload, are in hass.data.
  test-before-configure:
    status: done
    comment: An LTC3210-1 cannot answer, so its lines are checked instead.
  test-before-setup:
    status: done
    comment: An entry with alert rules loads without its chip, because their sensors must work in an outage.
  unique-config-entry:
    status: done
    comment: The chips have no serial number. They are matched by adapter and address, or by lines.

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: The code owner is a placeholder until the repository has its address.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: It stores no credentials. A bridge's key belongs to the ESPHome integration.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info:
    status: exempt
    comment: There is no discovery. A renumbered bus or GPIO chip, and a bridge's new address, are followed all the same.
  discovery:
    status: exempt
    comment: The chips cannot identify themselves, and writing to unknown addresses is unsafe.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: An entry is one chip, and its other devices are what the user wires to it.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default:
    status: exempt
    comment: A chip has few entities besides its lights, and outputs that are not in use get none.
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: exempt
    comment: Each device goes with its entry or subentry.

  # Platinum
  async-dependency:
    status: todo
    comment: smbus2 and gpiod block, as the kernel's I²C and GPIO calls do. Each chip has a thread for them.
  inject-websession:
    status: exempt
    comment: The integration makes no HTTP requests.
  strict-typing: done
