#include "config/textfile.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The byte order mark tells iconv which end comes first. Returns the size, or -1. */
static ssize_t from_utf16(const void *bytes, size_t size, char *text, size_t capacity)
{
    iconv_t decoder = iconv_open("UTF-8", "UTF-16");
    char *from = memcpy(memory_new(size, 1), bytes, size);
    char *start = from;
    size_t left = capacity;
    const bool is_open = (intptr_t)decoder != -1;
    const bool is_whole = is_open && iconv(decoder, &from, &size, &text, &left) != (size_t)-1;

    if (is_open) {
        iconv_close(decoder);
    }
    free(start);
    return is_whole ? (ssize_t)(capacity - left) : -1;
}

static bool begins_with(const void *bytes, size_t size, const char *mark)
{
    return size >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

char *textfile_decode(const void *bytes, size_t size, const char **problem)
{
    static const char utf8_mark[] = "\xEF\xBB\xBF";
    const size_t capacity = size + size / 2;
    const size_t skipped = begins_with(bytes, size, utf8_mark) ? strlen(utf8_mark) : 0;
    char *text = memory_new(capacity + 1, 1);
    ssize_t used = (ssize_t)(size - skipped);

    if (begins_with(bytes, size, "\xFF\xFE") || begins_with(bytes, size, "\xFE\xFF")) {
        used = from_utf16(bytes, size, text, capacity);
    } else {
        memcpy(text, (const char *)bytes + skipped, size - skipped);
    }
    if ((ssize_t)strlen(text) != used) {
        *problem = "it holds NUL bytes, as UTF-16 without a byte order mark does, or mixes "
                   "encodings; save it as UTF-8 text";
        free(text);
        return NULL;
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
