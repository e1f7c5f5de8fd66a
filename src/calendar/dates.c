#include "calendar/dates.h"

#include "base/memory.h"
#include "calendar/tokens.h"

#include <ctype.h>
#include <string.h>

#define DATE_FORM "write YYYY-MM-DD, or MM-DD for every year"

enum {
    MONTHS = 12,
    YEAR_DIGITS = 4,
    FIRST_YEAR = 1970,
};

static const char not_a_date[] = "that is not a date; " DATE_FORM;

struct written_date {
    int year;
    int month;
    int day;
};

static bool take_month(const char **text, int *month)
{
    static const char *const names[MONTHS] = {"january",   "february", "march",    "april",
                                              "may",       "june",     "july",     "august",
                                              "september", "october",  "november", "december"};
    size_t which = 0;

    if (!take_name(text, names, MONTHS, 3, &which)) {
        return false;
    }
    *month = (int)which + 1;
    return true;
}

/* Takes the mark and a number of exactly that many digits; with digits 0, of one or two. */
static bool take_number(const char **text, const char *mark, size_t digits, int *number)
{
    const char *rest = *text;
    int found = 0;

    if (strncmp(rest, mark, strlen(mark)) != 0) {
        return false;
    }
    rest += strlen(mark);
    const size_t count = take_digits(&rest, &found);
    if (digits != 0 ? count != digits : count < 1 || count > 2) {
        return false;
    }
    *text = rest;
    *number = found;
    return true;
}

/* 24 Dec or Dec 24, with or without a year. */
static bool take_named_date(const char **text, struct written_date *date)
{
    const char *rest = *text;

    if (take_number(&rest, "", 0, &date->day)) {
        take_word(&rest, ".");
        if (!take_month(&rest, &date->month)) {
            return false;
        }
    } else if (!take_month(&rest, &date->month) || !take_number(&rest, " ", 0, &date->day)) {
        return false;
    }
    take_number(&rest, " ", YEAR_DIGITS, &date->year);
    *text = rest;
    return true;
}

/* Apart from MM-DD, day and month may come in either order, so one of them must be above 12. */
static const char *take_numeric_date(const char **text, struct written_date *date)
{
    const char mark[] = {(*text)[strspn(*text, "0123456789")], '\0'};

    if (mark[0] == '\0' || strchr("-./", mark[0]) == NULL) {
        return not_a_date;
    }
    const bool year_is_first = take_number(text, "", YEAR_DIGITS, &date->year);
    if (!take_number(text, year_is_first ? mark : "", 0, &date->month) ||
        !take_number(text, mark, 0, &date->day)) {
        return not_a_date;
    }
    const bool year_is_last = !year_is_first && take_number(text, mark, YEAR_DIGITS, &date->year);
    if (year_is_first || (mark[0] == '-' && !year_is_last)) {
        return NULL;
    }
    if (mark[0] == '.' && !year_is_last && strspn(*text, ".") == 1) {
        ++*text;
    }
    if (date->month > MONTHS) {
        *date = (struct written_date){date->year, .month = date->day, .day = date->month};
    }
    return date->day > MONTHS || date->day == date->month
               ? NULL
               : "the date is ambiguous, as day or month could be first; " DATE_FORM;
}

static bool date_exists(const struct written_date *date)
{
    static const int lengths[MONTHS] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = date->year % 4 == 0 && (date->year % 100 != 0 || date->year % 400 == 0);

    return (date->year == EVERY_YEAR || date->year >= FIRST_YEAR) && date->month >= 1 &&
           date->month <= MONTHS && date->day >= 1 &&
           date->day <= lengths[date->month - 1] - (date->month == 2 && !is_leap);
}

static const char *take_date(const char **text, struct date *date)
{
    struct written_date written = {.year = EVERY_YEAR};
    const char *problem =
        take_named_date(text, &written) ? NULL : take_numeric_date(text, &written);

    if (problem != NULL) {
        return problem;
    }
    if (isdigit((unsigned char)**text)) {
        return not_a_date;
    }
    *date = (struct date){(uint16_t)written.year, (uint8_t)written.month, (uint8_t)written.day};
    return date_exists(&written) ? NULL : "there is no such day; " DATE_FORM;
}

bool date_begins(const char *text)
{
    struct written_date date;
    const char *mark = text + strspn(text, "0123456789");

    if (mark > text && *mark != '\0' && strchr("-./", *mark) != NULL) {
        const size_t digits = strspn(mark + 1, "0123456789");

        /* 7.30..18.00 is a range of times. */
        if (digits > 0 && mark[1 + digits] == *mark && mark[2 + digits] != '.') {
            return true;
        }
    }
    return take_named_date(&text, &date);
}

const char *date_range_take(const char **text, struct date_range *range)
{
    const char *problem = take_date(text, &range->first);

    range->last = range->first;
    if (problem == NULL && take_dash(text)) {
        problem = take_date(text, &range->last);
    }
    if (problem != NULL) {
        return problem;
    }
    if (**text == '/' || **text == '.') {
        return not_a_date;
    }
    if ((range->first.year == EVERY_YEAR) != (range->last.year == EVERY_YEAR)) {
        return "give both ends of a range a year, or neither";
    }
    if (range->first.year != EVERY_YEAR && date_order(range->last) < date_order(range->first)) {
        return "the range ends before it begins";
    }
    return NULL;
}

const char *dates_parse(const char **text, struct calendar *calendar)
{
    while (take_separators(text)) {
        const char *rest = *text;
        struct date_range range = {0};
        const char *problem = date_range_take(&rest, &range);

        if (problem != NULL) {
            return problem;
        }
        calendar->closed = memory_grow(calendar->closed, calendar->closed_count, sizeof(range));
        calendar->closed[calendar->closed_count++] = range;
        *text = rest;
    }
    return NULL;
}

static void print_date(FILE *to, const char *joint, struct date date)
{
    fputs(joint, to);
    if (date.year != EVERY_YEAR) {
        fprintf(to, "%d-", date.year);
    }
    fprintf(to, "%02d-%02d", date.month, date.day);
}

void date_range_print(FILE *to, const struct date_range *range)
{
    print_date(to, "", range->first);
    if (date_order(range->last) != date_order(range->first)) {
        print_date(to, "..", range->last);
    }
}

void dates_print(FILE *to, const struct calendar *calendar)
{
    for (size_t i = 0; i < calendar->closed_count; i++) {
        fputs(i > 0 ? ", " : "", to);
        date_range_print(to, &calendar->closed[i]);
    }
}
