#include "libcore/formula/notation.h"

#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

static int pair_at(const char *text, const char *const (*pairs)[2], int count)
{
    for (int n = 0; n < count; n++)
        if (*text == *pairs[n][0] && strncmp(text, pairs[n][0], strlen(pairs[n][0])) == 0)
            return n;
    return -1;
}

Status notation_replace(char **text, const char *const (*pairs)[2], int count)
{
    size_t longest = 1;
    for (int n = 0; n < count; n++)
        longest = strlen(pairs[n][1]) > longest ? strlen(pairs[n][1]) : longest;
    char *replaced = NULL;
    TRY(ALLOCATE(replaced, longest * strlen(*text) + 1));
    char *to = replaced;
    for (const char *from = *text; *from;) {
        int n = pair_at(from, pairs, count);
        to = n < 0 ? mempcpy(to, from, 1) : stpcpy(to, pairs[n][1]);
        from += n < 0 ? 1 : strlen(pairs[n][0]);
    }
    free(*text);
    *text = replaced;
    return STATUS_OK;
}

/* In place: a superscript has two bytes or more, which leaves room for the ^. */
static void lower_superscripts(char *text)
{
    static const char *const raised[][2] = {{"⁰", "0"}, {"¹", "1"}, {"²", "2"}, {"³", "3"},
                                            {"⁴", "4"}, {"⁵", "5"}, {"⁶", "6"}, {"⁷", "7"},
                                            {"⁸", "8"}, {"⁹", "9"}, {"⁻", "-"}, {"⁺", "+"}};
    char *to = text;
    bool in_exponent = false;
    for (const char *from = text; *from;) {
        int n = pair_at(from, raised, LENGTH(raised));
        const char *letter = n < 0 ? from : raised[n][1];
        from += n < 0 ? 1 : strlen(raised[n][0]);
        bool after_minus = to > text && to[-1] == '-'; /* cm-³, as Windows-1252 has no raised minus */
        if (n >= 0 && !in_exponent && !after_minus)
            *to++ = '^';
        in_exponent = n >= 0;
        *to++ = *letter;
    }
    *to = '\0';
}

Status notation_plain(char **plain, const char *text)
{
    static const char *const symbols[][2] = {
        {"\u2212", "-"}, {"\u2013", "-"}, {"\u2011", "-"}, {"\u00A0", " "}, {"\u2009", " "}, {"\u202F", " "},
        {"\t", " "},     {"\n", " "},     {"\r", " "},     {"×", "*"},      {"\u00B7", "*"}, {"\u22C5", "*"},
        {"**", "^"},     {"\u00B5", "u"}, {"\u03BC", "u"}, {"λ", "lambda"}, {"π", "pi"},     {"°", "deg"},
        {"≤", "<="},     {"≥", ">="},     {"≠", "!="}};
    TRY(text_print(plain, "%s", text));
    TRY(notation_replace(plain, symbols, LENGTH(symbols)));
    lower_superscripts(*plain);
    return STATUS_OK;
}
