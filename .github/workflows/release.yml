# Builds the binaries for a tag such as v0.1.0, and attaches them to a draft release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, name: linux-x86_64 }
          - { os: ubuntu-22.04, name: linux-x86_64-server, flags: --no-default-features }
          - { os: macos-latest, name: macos-arm64 }
          - { os: windows-latest, name: windows-x86_64, ending: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup default stable
      - run: cargo build --locked --release ${{ matrix.flags }}
      - name: Pack it, and run it from there
        run: |
          mkdir latchwork
          cp target/release/latchwork${{ matrix.ending }} LICENSE README.md assets/fonts/OFL.txt latchwork
          cp -r docs designs latchwork
          tar -czf latchwork-${{ matrix.name }}.tar.gz latchwork
          cd latchwork && ./latchwork grade designs/grading/cases.toml designs/grading/submissions
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: latchwork-*.tar.gz

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" latchwork-*.tar.gz --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
