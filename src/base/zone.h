/* Which time zone the C library uses. It takes one that it does not know for UTC, silently. */
#ifndef BASE_ZONE_H
#define BASE_ZONE_H

/* Such as Europe/Berlin. The caller frees it. */
char *zone_name(void);

/* NULL if the zone is known. Otherwise a sentence that says why not, for the caller to free. */
char *zone_problem(void);

#endif
