/* The options of point input. */
#ifndef CLI_INPUT_POINT_OPTIONS_H
#define CLI_INPUT_POINT_OPTIONS_H

#include "cli/cli.h"
#include "io/points/points.h"

/* The shared options of every tool that reads points. */
extern const Option point_options[];

/* A usage error if one of them makes no sense. */
void check_point_options(void);

/* What they ask of a reader. Its lists of names last until the next call. */
PointOptions chosen_options(void);

/* Whether any is given that bears on which points a file has. */
bool has_reading_options(void);

/* Refuses those that a stream has settled already. */
void refuse_options_of_files(const char *stream_name);

/* What --crs says, or 0. */
Columns crs_argument(void);

/* What --dimensions or --columns say, or 0. */
Index dimensions_argument(void);

/* What --fields says, or NULL. */
const char *fields_argument(void);
/* Has a column, unless it is NULL, read even if --fields leaves it out. */
void also_carry(const char *name);

/* For a tool that passes no attribute on: LAS then gives only those, and its classes. */
void carry_class_only(void);

bool has_las_classes(const Columns *own);

/* Drops the attributes that --fields leaves out, from the input with this name. */
void drop_other_fields(Rows *rows);

bool has_where(void);
bool has_test_of(const char *name);

/* Likewise the rows that fail --where. */
void drop_failing_rows(PointSet *points);

/* A usage error if --where is given, in a run that reads no `scope`. */
void refuse_where(const char *scope);

/* Says what --where did to all the input. */
void review_selection(uint64_t kept, uint64_t dropped);

#endif
