/* The files of codecs/profiles, which the build makes part of the program. */
#ifndef CONFIG_PROFILE_SHIPPED_H
#define CONFIG_PROFILE_SHIPPED_H

struct shipped_file {
    const char *name; /* without .ini */
    const char *text;
};

/* In the order in which probe tries them. Ends with a NULL name. */
extern const struct shipped_file shipped_files[];

extern const struct shipped_file shipped_catalogue;

#endif
