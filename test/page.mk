# The fleet page: its flow is generated from the files in PAGE, which ESLint and tsc check.

PAGE := conf/node-red/fleet-page
JS_TOOLS := $(BUILD)/js-tools/node_modules

.PHONY: page page-check lint-js

page:
	@node $(PAGE)/generate.mjs >$(PAGE).json

page-check:
	@node $(PAGE)/generate.mjs | cmp -s - $(PAGE).json || \
		{ echo "$(PAGE).json is out of date. Run: make page" >&2; exit 1; }

lint-js: $(BUILD)/js-tools/installed
	@NODE_PATH=$(JS_TOOLS) $(JS_TOOLS)/.bin/eslint --config test/eslint.config.cjs conf test
	@$(JS_TOOLS)/.bin/tsc --project $(PAGE) --baseUrl $(JS_TOOLS) --typeRoots $(JS_TOOLS)/@types

# The last major versions that run on Debian 12's Node.js.
$(BUILD)/js-tools/installed:
	$(call npm_install,eslint@9 globals@16 typescript@5 vue@3 @types/node@18)

lint-all: page-check lint-js
