#!/usr/bin/env bash
# The workbench's script is linted and type-checked, and its page is driven in Chromium.
set -euo pipefail

.ci/provide chromium=chromium npm=npm
cargo build --locked
cd tests/browser
npm ci --no-audit --no-fund
npm run lint
npm test
