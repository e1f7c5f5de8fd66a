/* The file of an --output option. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include <stdbool.h>

/* For asking beforehand, where the text takes minutes to make. False with the cause printed. */
bool output_file_check(const char *path);

/* Replaces the file in one step, so that a full disk or a crash leaves the old one whole. False,
 * with the cause printed, if it cannot. */
bool output_file_replace(const char *path, const char *text);

#endif
