name: Release

# Users can install a release as soon as it is published, so the way to make one is to run
# this workflow, which checks first. One that is published by hand is checked afterwards.
on:
  workflow_dispatch:
  release:
    types: [published]

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-latest
    env:
      GH_TOKEN: ${{ github.token }}
      PUBLISHED: ${{ github.event.release.tag_name }}
    steps:
      - uses: actions/checkout@v5
      - id: check
        run: |
          tag=$(scripts/check-release "$PUBLISHED")
          echo "TAG=$tag" >>"$GITHUB_ENV"
      - run: scripts/package
      - name: Publish
        if: github.event_name == 'workflow_dispatch'
        # The push fails if the tag is already on another commit, which was not checked.
        run: |
          git tag --force "$TAG"
          git push origin "refs/tags/$TAG"
          gh release create "$TAG" dist/ltc32xx.zip --verify-tag --generate-notes
      - name: Attach the zip
        if: github.event_name == 'release'
        run: gh release upload "$TAG" dist/ltc32xx.zip --clobber
      - name: Withdraw a release that failed the check
        if: failure() && steps.check.outcome == 'failure' && github.event_name == 'release'
        run: gh release edit "$PUBLISHED" --draft
