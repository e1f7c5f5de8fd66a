# The fleet page: its flow is generated from the files in PAGE, which ESLint and tsc check.

PAGE := conf/node-red/fleet-page
JS_TOOLS := $(BUILD)/js-tools/node_modules

.PHONY: page page-check lint-js

GENERATE_PAGE = NODE_PATH=$(abspath $(JS_TOOLS)) node $(PAGE)/generate.mjs

page: $(BUILD)/js-tools/installed
	@$(GENERATE_PAGE) >$(BUILD)/fleet-page.json && mv $(BUILD)/fleet-page.json $(PAGE).json

page-check: $(BUILD)/js-tools/installed
	@$(GENERATE_PAGE) | cmp -s - $(PAGE).json || \
		{ echo "$(PAGE).json is out of date. Run: make page" >&2; exit 1; }

lint-js: $(BUILD)/js-tools/installed
	@NODE_PATH=$(JS_TOOLS) $(JS_TOOLS)/.bin/eslint --config test/eslint.config.cjs conf test
	@$(JS_TOOLS)/.bin/tsc --project $(PAGE) --baseUrl $(JS_TOOLS) --typeRoots $(JS_TOOLS)/@types

# The last major versions that run on Debian 12's Node.js. Another esbuild may print another flow.
$(BUILD)/js-tools/installed: test/page.mk
	$(call npm_install,eslint@9 globals@16 typescript@5 vue@3 @types/node@18 esbuild@0.25.12)

lint-all: page-check lint-js
