/* Makes a config. Each returns NULL if there was any error. One thread at a time. */
#ifndef CONFIG_LOAD_H
#define CONFIG_LOAD_H

#include "config/config.h"
#include "config/diagnostics.h"

struct config *config_load(const char *path, diagnostic_handler *handler, void *context);

/* For the bridge, and for check. An unknown time zone is an error if any display has hours. */
struct config *config_load_to_run(const char *path, diagnostic_handler *handler, void *context);

/* From a file's bytes. It looks at nothing else: no file, variable or host name. */
struct config *config_parse(const char *path, const void *bytes, size_t size,
                            diagnostic_handler *handler, void *context);

/* No display, and the defaults under what the environment sets. */
struct config *config_without_file(diagnostic_handler *handler, void *context);

#endif
