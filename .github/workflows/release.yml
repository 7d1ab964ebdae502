# Builds the wheels and the command for users who have no compiler, and has each prove a published optimum.
# A version tag attaches them to a draft release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, name: linux-x86_64 }
          - { os: ubuntu-22.04-arm, name: linux-aarch64 }
          - { os: macos-14, name: macos-arm64 }
          - { os: macos-15-intel, name: macos-x86_64 }
          - { os: windows-2022, name: windows-x86_64 }
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: dtolnay/rust-toolchain@stable

      # HiGHS is compiled in, and needs cmake and libclang. The runners of macOS and Windows have both.
      - name: Install libclang
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes libclang-dev

      - name: Build the command
        run: cargo build --release --locked --target-dir target-command
      - name: Try the command
        run: target-command/release/overhaul solve ieee-rts --quiet | grep 'Optimal.*57.886081'
      - name: Pack the command
        env:
          NAME: overhaul-${{ matrix.name }}
        run: |
          mkdir -p dist "$NAME"
          cp README.md LICENSE-APACHE LICENSE-MIT "$NAME"
          if [[ $RUNNER_OS == Windows ]]; then
            cp target-command/release/overhaul.exe "$NAME"
            7z a "dist/$NAME.zip" "$NAME"
          else
            cp target-command/release/overhaul "$NAME"
            tar -czf "dist/$NAME.tar.gz" "$NAME"
          fi

      # One wheel serves every Python from 3.10. On Linux it is built in a container with an old C library.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist
          manylinux: "2_28"
          before-script-linux: dnf install --assumeyes clang-devel
      - name: Try the wheel
        run: |
          python -m pip install dist/*.whl
          python -c "import overhaul; assert round(overhaul.solve(overhaul.read('ieee-rts')).value, 6) == 57.886081"

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: build
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - name: Attach them to a draft release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "$GITHUB_REF_NAME" --notes "See CHANGELOG.md." dist/*
