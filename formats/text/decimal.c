#include "formats/text/decimal.h"

#include "libcore/base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

static const char *past_blanks(const char *text)
{
    return text + strspn(text, " ");
}

/* Adds the exponent that follows `mark`. Returns its end, or NULL if there is none. */
static const char *add_exponent(long *exponent, const char *text, const char *mark)
{
    if (strncasecmp(text, mark, strlen(mark)) != 0)
        return NULL;
    text += strlen(mark);
    bool bracketed = *text == '(';
    const char *start = text + bracketed, *first = start + (*start == '-' || *start == '+');
    const char *end = first + strspn(first, digits);
    if (end == first || (bracketed && *end != ')'))
        return NULL;
    *exponent += (long)fmax(-9999, fmin(9999, (double)strtol(start, NULL, 10)));
    return end + bracketed;
}

static const char *add_times_ten(long *exponent, const char *text)
{
    text = past_blanks(text);
    if (!*text || !strchr("*xX", *text))
        return NULL;
    const char *end = add_exponent(exponent, past_blanks(text + 1), "10^");
    return end ? end : add_exponent(exponent, past_blanks(text + 1), "1e");
}

Decimal decimal_scan(const char *text)
{
    text = past_blanks(text);
    Decimal number = {.negative = *text == '-', .digits = text + (*text == '-' || *text == '+')};
    const char *end = add_exponent(&number.exponent, number.digits, "10^");
    if (end || (end = add_times_ten(&number.exponent, number.digits)))
        return (Decimal){number.negative, "1", 1, number.exponent, past_blanks(end)};

    size_t whole = strspn(number.digits, digits), point = number.digits[whole] == '.';
    size_t fraction = point ? strspn(number.digits + whole + 1, digits) : 0;
    number.digit_count = whole + fraction ? (int)(whole + point + fraction) : 0;
    number.end = number.digits + number.digit_count;
    if (number.digit_count && (end = add_exponent(&number.exponent, number.end, "e")))
        number.end = end;
    if (number.digit_count && (end = add_times_ten(&number.exponent, number.end)))
        number.end = end;
    number.end = past_blanks(number.end);
    return number;
}

Status decimal_value(double *value, Decimal number, int decade)
{
    OWNED char *text = NULL;
    TRY(text_print(&text, "%s%.*s%se%ld", number.negative ? "-" : "", number.digit_count, number.digits,
                   number.digit_count ? "" : "1", number.exponent + decade));
    *value = strtod(text, NULL);
    return STATUS_OK;
}
