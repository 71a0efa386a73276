name: Bundles

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, program: "dist/*/bondstudio" }
          - { os: windows-latest, program: "dist/*/bondstudio-cli.exe" }
          - { os: macos-latest, program: "dist/*.app/Contents/MacOS/bondstudio" }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: .ci/system-packages
      - run: python packaging/run.py bundle
      - name: Export an example with the bundle
        run: |
          ${{ matrix.program }} export resources/examples/between-true-yield.bonds --to exported
          grep "True yield,7.833" exported/between-coupons-figures.csv
      - uses: actions/upload-artifact@v4
        with:
          name: bondstudio-${{ runner.os }}
          path: |
            dist/*.tar.gz
            dist/*.zip
