#include "config/textfile.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum encoding {
    ENCODING_BYTES,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
};

/* Without a mark, UTF-16 shows in the zero half of each ASCII character. */
static enum encoding detect(const uint8_t *bytes, size_t size)
{
    size_t zeros[2] = {0, 0};

    if (size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE) {
        return ENCODING_UTF16_LE;
    }
    if (size >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF) {
        return ENCODING_UTF16_BE;
    }
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    if (zeros[0] + zeros[1] <= size / 8) {
        return ENCODING_BYTES;
    }
    return zeros[1] > zeros[0] ? ENCODING_UTF16_LE : ENCODING_UTF16_BE;
}

static uint32_t unit_at(const uint8_t *bytes, enum encoding encoding)
{
    return encoding == ENCODING_UTF16_LE ? (uint32_t)bytes[1] << 8 | bytes[0]
                                         : (uint32_t)bytes[0] << 8 | bytes[1];
}

static size_t put_utf8(uint32_t code, char *to)
{
    static const uint8_t leads[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    const size_t width = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

    for (size_t i = width - 1; i > 0; i--) {
        to[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    to[0] = (char)(leads[width] | code);
    return width;
}

/* A lone surrogate comes out as malformed UTF-8, which is refused with its line's number. */
static size_t from_utf16(const uint8_t *bytes, size_t size, enum encoding encoding, char *text)
{
    size_t used = 0;

    for (size_t at = 0; at + 2 <= size; at += 2) {
        uint32_t code = unit_at(bytes + at, encoding);
        const uint32_t next = at + 4 <= size ? unit_at(bytes + at + 2, encoding) : 0;
        if ((code & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            at += 2;
        }
        used += put_utf8(code, text + used);
    }
    return used;
}

char *textfile_decode(const void *bytes, size_t size, const char **problem)
{
    static const char mark[] = "\xEF\xBB\xBF";
    const enum encoding encoding = detect(bytes, size);
    char *text = memory_new(size + size / 2 + 1, 1);
    size_t used = size;

    if (encoding == ENCODING_BYTES) {
        memcpy(text, bytes, size);
    } else {
        used = from_utf16(bytes, size, encoding, text);
    }
    if (strlen(text) != used || (encoding != ENCODING_BYTES && size % 2 != 0)) {
        *problem = "it holds NUL bytes or mixes encodings; save it as UTF-8 text";
        free(text);
        return NULL;
    }
    if (strncmp(text, mark, strlen(mark)) == 0) {
        memmove(text, text + strlen(mark), used - strlen(mark) + 1);
    }
    return text;
}

static char *read_open_file(int fd, const char **problem)
{
    struct stat status;

    if (fstat(fd, &status) != 0 || !S_ISREG(status.st_mode)) {
        *problem = "it is not a regular file";
        return NULL;
    }
    if (status.st_size > TEXTFILE_SIZE_MAX) {
        *problem = "it is larger than 4 MiB";
        return NULL;
    }
    const size_t capacity = (size_t)status.st_size;
    char *bytes = memory_new(capacity, 1);
    char *text = NULL;
    size_t size = 0;
    ssize_t got = 0;

    while (size < capacity && (got = read(fd, bytes + size, capacity - size)) > 0) {
        size += (size_t)got;
    }
    if (got < 0) {
        *problem = strerror(errno);
    } else {
        text = textfile_decode(bytes, size, problem);
    }
    free(bytes);
    return text;
}

char *textfile_read(const char *path, const char **problem)
{
    /* Without O_NONBLOCK, a FIFO or a serial port named by mistake would hang here. */
    const int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

    if (fd < 0) {
        *problem = errno == EACCES ? "permission denied; use sudo, or join the file's group"
                                   : strerror(errno);
        return NULL;
    }
    char *text = read_open_file(fd, problem);
    close(fd);
    return text;
}

/* Includes the last slash. */
static int folder_size(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash != NULL ? (int)(slash - path) + 1 : 0;
}

char *textfile_read_password(const char *path, const char **problem)
{
    char *password = textfile_read(path, problem);

    if (password == NULL) {
        return NULL;
    }
    size_t size = strlen(password);
    size -= size > 0 && password[size - 1] == '\n';
    size -= size > 0 && password[size - 1] == '\r';
    password[size] = '\0';
    if (size == 0 || size > UINT16_MAX) {
        *problem = size == 0 ? "it is empty" : "it is too long";
        free(password);
        return NULL;
    }
    return password;
}

char *textfile_absolute(const char *path)
{
    if (path[0] == '/') {
        return memory_copy_text(path);
    }
    char *folder = memory_format("%.*s.", folder_size(path), path);
    char *real = realpath(folder, NULL);
    char *absolute = real == NULL ? memory_copy_text(path)
                                  : memory_format("%s/%s", strcmp(real, "/") == 0 ? "" : real,
                                                  path + folder_size(path));
    free(real);
    free(folder);
    return absolute;
}

char *textfile_beside(const char *path, const char *name)
{
    if (name[0] == '/') {
        return memory_copy_text(name);
    }
    return memory_format("%.*s%s", folder_size(path), path,
                         strncmp(name, "./", 2) == 0 ? name + 2 : name);
}
