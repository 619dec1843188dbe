#include "formats/text/text.h"

#include "libcore/base/memory.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

enum { MAX_TEXT = 1 << 30, MAX_LINE = 1 << 20 };

static Status read_bytes(char **bytes, size_t *size, FILE *file)
{
    for (size_t capacity = 1 << 16; !feof(file); capacity *= 2) {
        REQUIRE(capacity <= MAX_TEXT, "a table must be smaller than 1 GiB");
        TRY(RESIZE(*bytes, capacity));
        *size += fread(*bytes + *size, 1, capacity - *size, file);
        REQUIRE(!ferror(file), "%s", strerror(errno));
    }
    return STATUS_OK;
}

static const char *wide_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *name, *mark;
        size_t width, letter; /* the bytes of a character, and which of them an ASCII letter is in */
    } encodings[] = {{"UTF-32LE", "\xff\xfe\0\0", 4, 0},
                     {"UTF-32BE", "\0\0\xfe\xff", 4, 3},
                     {"UTF-16LE", "\xff\xfe", 2, 0},
                     {"UTF-16BE", "\xfe\xff", 2, 1}};
    for (int n = 0; n < LENGTH(encodings); n++) {
        bool starts_with_letter = size >= encodings[n].width;
        if (starts_with_letter && memcmp(bytes, encodings[n].mark, encodings[n].width) == 0)
            return encodings[n].name;
        for (size_t i = 0; starts_with_letter && i < encodings[n].width; i++)
            starts_with_letter = (bytes[i] != 0) == (i == encodings[n].letter);
        if (starts_with_letter)
            return encodings[n].name;
    }
    return NULL;
}

/* `text` has room for three bytes for each of the input's. Returns the end of the result, or NULL. */
static char *decode(char *text, char *bytes, size_t size, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t room = 3 * size;
    bool whole = iconv(converter, &bytes, &size, &text, &room) != (size_t)-1;
    iconv_close(converter);
    return whole ? text : NULL;
}

/* Byte-order marks go wherever they stand, because files get joined. So does the end-of-file mark of DOS. */
static void tidy(char *text)
{
    static const char *const replaced[][2] = {{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"},
                                              {"\uFEFF", ""},   {"\x1a", ""},   {"\u00A0", " "},
                                              {"\u202F", " "},  {"\u200B", ""}, {"\u2212", "-"}};
    char *to = text;
    for (const char *from = text; *from;) {
        int n = *from >= ' ' && *from <= '~' ? LENGTH(replaced) : 0;
        while (n < LENGTH(replaced) && strncmp(from, replaced[n][0], strlen(replaced[n][0])) != 0)
            n++;
        if (n == LENGTH(replaced)) {
            *to++ = *from++;
            continue;
        }
        from += strlen(replaced[n][0]);
        to = mempcpy(to, replaced[n][1], strlen(replaced[n][1]));
    }
    *to = '\0';
}

static Status check_lines(const char *text)
{
    for (int line = 1; *text; line++) {
        size_t length = strcspn(text, "\n");
        REQUIRE(length <= MAX_LINE, "line %d is longer than 1 MiB", line);
        text += length + (text[length] != '\0');
    }
    return STATUS_OK;
}

Status text_read(char **text, FILE *file)
{
    OWNED char *bytes = NULL;
    size_t size = 0;
    TRY(read_bytes(&bytes, &size, file));
    TRY(ALLOCATE(*text, 3 * size + 1));
    const char *wide = wide_encoding(bytes, size);
    char *end = decode(*text, bytes, size, wide ? wide : "UTF-8");
    if (!end && !wide)
        end = decode(*text, bytes, size, "WINDOWS-1252");
    while (end && end > *text && end[-1] == '\0')
        end--;
    REQUIRE(end && !memchr(*text, '\0', (size_t)(end - *text)),
            "this is neither a state nor text; save a table as CSV or tab-separated text");
    *end = '\0';
    tidy(*text);
    return check_lines(*text);
}
