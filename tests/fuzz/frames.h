/* The input of the frames target: records of a header and a frame. */
#pragma once

enum {
    RECORD_LINK = 0,    /* two octets: the link type */
    RECORD_SIZE = 2,    /* two octets: how many follow the header */
    RECORD_STEP = 4,    /* an index into a table of steps in time */
    RECORD_SNAPPED = 5, /* so many more were on the wire */
    RECORD_HEADER = 6,
};
