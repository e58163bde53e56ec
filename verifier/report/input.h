/* A file, other than a capture, that the verdicts rest on. */
#pragma once

typedef struct {
    const char *kind; /* "plan", "profile", "CAP", "table" or "results" */
    char *path;       /* any bytes */
    char *sha256;
} SbcInput;
