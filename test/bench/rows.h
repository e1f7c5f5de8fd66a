/* Each row sets up its own processes, measures, and prints its lines. README.md has the method of
 * each. */
#ifndef BENCH_ROWS_H
#define BENCH_ROWS_H

#define LINEAR 1.25 /* how much more a display may cost among 5,000 than among 500 */

enum {
    SOME_DISPLAYS = 500,
    MANY_DISPLAYS = 5000,
};

/* latency.c */
void row_latency(void);
void row_loaded(void);

/* wire.c */
void row_wire(void);
void row_chains(void);

/* hands.c */
void row_hands(void);

/* direct.c */
void row_direct(void);

/* memory.c */
void row_memory(void);

/* cpu.c */
void row_cpu(void);
void row_idle(void);

/* burst.c */
void row_burst(void);

/* fleet.c */
void row_fleet(void);

/* shell.c */
void row_shell(void);

#endif
