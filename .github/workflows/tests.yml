name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    # Ubuntu's Chromium is a snap, which Playwright cannot drive.
    container: debian:trixie
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates g++ git python3-pip
      - uses: actions/checkout@v5
      - run: .ci/run
