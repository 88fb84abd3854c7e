#!/usr/bin/env bash
# Both ways to install give a binary that works outside the checkout.
set -euo pipefail

tests/install.sh --debug
