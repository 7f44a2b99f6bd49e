#include "io/export/las_plan.h"

#include "base/fail.h"
#include "base/memory.h"
#include "geodesy/registry.h"
#include "io/points/geo_keys.h"
#include "io/points/las_system.h"
#include "io/source/scan_union.h"
#include "io/stream/system_text.h"
#include "io/text/decimal.h"

#include <float.h>

/* So many descriptors fit the one record that has them. */
enum { MOST_EXTRAS = UINT16_MAX / DESCRIPTOR_SIZE };

typedef struct {
    const Columns *columns;
    LasLayout old; /* {0} unless the points came from LAS */
    ColumnSurvey *surveys;
    size_t axis_count, count; /* the axes come first */
    Buffer *warnings;
} Planning;

/* Scaled fields were surveyed with their own grid. */
static bool holds_values(const LasField *field, const ColumnSurvey *survey) {
    if (survey->has_text || is_real_type(field->type) || survey->least > survey->most)
        return !survey->has_text;
    const int bits = field->bits ? (int)field->bits : 8 * (int)las_type_size(field->type);
    const double least = is_signed_type(field->type) ? -ldexp(1, bits - 1) : 0,
                 most = least + ldexp(1, bits) - 1;
    if (field->scale == 0)
        return is_whole_within(survey, least, most);
    const double low = rint((survey->least - field->offset) / field->scale),
                 high = rint((survey->most - field->offset) / field->scale);
    return !survey->is_off_grid && MIN(low, high) >= least && MAX(low, high) <= most;
}

static void ask_for(Planning *job, Column column, const LasField *grid) {
    const bool is_scaled = grid && !is_real_type(grid->type);
    PUSH(job->surveys, job->count,
         (ColumnSurvey){.column = column,
                        .scale = is_scaled ? grid->scale : 0,
                        .offset = is_scaled ? grid->offset : 0});
}

static void survey_part(Planning *job, const Part *part) {
    LasField standard[MOST_STANDARD_FIELDS];
    const size_t standard_count = list_standard_fields(FIRST_WIDE_FORMAT, 4, standard);
    const Column axes[] = {0, 1, part->z};
    job->axis_count = part->z == NO_INDEX ? 2 : 3;
    for (size_t axis = 0; axis < job->axis_count; axis++)
        ask_for(job, axes[axis], &job->old.axes[axis]);
    for (Index i = FIRST_ATTRIBUTE; i < part->carried_count; i++) {
        const Text name = column_name(job->columns, part->carried[i]);
        const LasField *extra = field_named(job->old.extras, job->old.extra_count, name);
        if (part->carried[i] != part->z && job->columns->of[part->carried[i]].role != ROLE_DERIVED)
            ask_for(job, part->carried[i],
                    extra ? extra : field_named(standard, standard_count, name));
    }
    survey_columns(part->stream, job->surveys, job->count);
}

/* The fewest decimals that hold the values, from two on; or the most that 32 bits allow. */
static LasField choose_axis(const Planning *job, size_t axis) {
    const ColumnSurvey *survey = &job->surveys[axis];
    if (job->old.axes[axis].scale != 0 && holds_values(&job->old.axes[axis], survey))
        return job->old.axes[axis];
    if (survey->least > survey->most)
        return axis_field(axis, 0.01, 0);
    if (!(MAX(-survey->least, survey->most) < 1e15))
        fail("%c reaches %g, which is too large for LAS", "xyz"[axis],
             MAX(-survey->least, survey->most));
    const double middle = survey->least / 2 + survey->most / 2;
    int places = MAX(MIN(survey->places, MOST_PLACES), 2);
    double scale, offset;
    for (;; places--) {
        scale = compose_double(1, -places);
        const double unit =
            compose_double(1, MAX(6 - places, 0)); /* the offset is a round number */
        offset =
            MAX(-survey->least, survey->most) / scale < INT32_MAX ? 0 : rint(middle / unit) * unit;
        if (MAX(offset - survey->least, survey->most - offset) / scale < INT32_MAX)
            break;
    }
    if (places < survey->places)
        buffer_format(job->warnings, "%c is rounded to steps of %g, since LAS has 32 bits for it\n",
                      "xyz"[axis], scale);
    return axis_field(axis, scale, offset);
}

/* The field of a format that takes a column, or NULL. */
static const LasField *standard_home(const Planning *job, const LasField *fields, size_t count,
                                     size_t index) {
    const Text name = column_name(job->columns, job->surveys[index].column);
    const LasField *field = field_named(fields, count, name);
    for (size_t i = job->axis_count; field && i < index; i++)
        if (equal_but_for_case(column_name(job->columns, job->surveys[i].column), name))
            return NULL;
    return field && holds_values(field, &job->surveys[index]) ? field : NULL;
}

/* The first format that has fields for the most columns. */
static unsigned choose_format(const Planning *job) {
    const unsigned candidates[] = {
        without_wave_packets(job->old.point_format), 0, 1, 2, 3, 6, 7, 8};
    unsigned best = candidates[0];
    size_t most = 0;
    for (size_t k = 0; k < COUNT_OF(candidates); k++) {
        LasField fields[MOST_STANDARD_FIELDS];
        const size_t count = list_standard_fields(candidates[k], 4, fields);
        size_t housed = 0;
        for (size_t i = job->axis_count; i < job->count; i++)
            housed += standard_home(job, fields, count, i) != NULL;
        if (housed > most) {
            most = housed;
            best = candidates[k];
        }
    }
    return best;
}

static LasField extra_for(const Planning *job, const ColumnSurvey *survey) {
    const LasField *old = field_named(job->old.extras, job->old.extra_count,
                                      column_name(job->columns, survey->column));
    if (old && holds_values(old, survey) &&
        (!survey->has_gaps || old->has_no_data || is_real_type(old->type)))
        return *old;
    /* A gap gets a value beyond all others, since not every program takes NaN. */
    LasField field = {.type = LAS_DOUBLE, .no_data = bits_of(-DBL_MAX)};
    if (is_whole_within(survey, INT32_MIN + survey->has_gaps, INT32_MAX))
        field = (LasField){.type = LAS_I32, .no_data = (uint64_t)(int64_t)INT32_MIN};
    else if (is_whole_within(survey, -0x1.fffffffffffffp62, 0x1.fffffffffffffp62))
        field = (LasField){.type = LAS_I64, .no_data = (uint64_t)INT64_MIN};
    else if (is_whole_within(survey, 0, 0x1.fffffffffffffp63))
        field = (LasField){.type = LAS_U64, .no_data = UINT64_MAX};
    else if (survey->has_long_integer)
        fail("%s: %s has integers that no field of LAS holds; leave it out with --fields",
             job->columns->source, column_title(job->columns, survey->column).string);
    field.has_no_data = survey->has_gaps;
    field.no_data = survey->has_gaps ? field.no_data : 0;
    return field;
}

/* A name must fit, and differ from those of LAS and of the other extras. */
static void name_extra(const Planning *job, const LasLayout *layout, Column column,
                       LasField *extra) {
    const Text own = column_name(job->columns, column);
    char *wanted = own.size ? formatted("%s", own.bytes) : default_column_name(column);
    set_las_text(extra->name, text_of(wanted));
    for (unsigned number = 2;
         is_standard_name(text_of(extra->name)) ||
         field_named(layout->extras, layout->extra_count, text_of(extra->name));
         number++) {
        char *numbered = formatted("%.28s_%u", wanted, number);
        set_las_text(extra->name, text_of(numbered));
        release(numbered);
    }
    if (strcmp(extra->name, wanted) != 0)
        buffer_format(job->warnings,
                      "LAS has no field that can hold %s under that name, so it becomes the extra "
                      "bytes '%s'\n",
                      quoted(own).string, extra->name);
    release(wanted);
}

static void house_columns(const Planning *job, LasPlan *plan) {
    LasLayout *layout = &plan->layout;
    LasField fields[MOST_STANDARD_FIELDS];
    const size_t count = list_standard_fields(layout->point_format, 4, fields);
    for (size_t i = job->axis_count; i < job->count; i++) {
        const ColumnSurvey *survey = &job->surveys[i];
        const Quoted title = column_title(job->columns, survey->column);
        const LasField *home = standard_home(job, fields, count, i);
        if (home) {
            if (survey->has_gaps)
                fail("%s: %s is empty in some rows, and LAS has no way to say so; fill it in, drop "
                     "those rows with --where, or leave it out with --fields",
                     job->columns->source, title.string);
            plan->counts_returns |= !strcmp(home->name, "number_of_returns");
            PUSH(plan->sources, plan->source_count, (LasSource){*home, *survey});
        } else if (survey->has_text) {
            buffer_format(job->warnings, "LAS holds only numbers, so %s is left out\n",
                          title.string);
        } else if (layout->extra_count == MOST_EXTRAS) {
            fail("%s: LAS holds at most %d extra fields; choose some with --fields",
                 job->columns->source, MOST_EXTRAS);
        } else {
            LasField extra = extra_for(job, survey);
            name_extra(job, layout, survey->column, &extra);
            extra.place = plan->record_size;
            plan->record_size += las_type_size(extra.type);
            PUSH(layout->extras, layout->extra_count, extra);
            PUSH(plan->sources, plan->source_count, (LasSource){extra, *survey});
        }
    }
}

/* Extra bytes are described only from 1.4 on. */
static unsigned choose_version(const LasLayout *old, const LasLayout *layout) {
    if (layout->point_format >= FIRST_WIDE_FORMAT)
        return MAX(old->minor_version, 4);
    return MAX(MIN(old->minor_version, 4), layout->extra_count > old->extra_count ||
                                                   (layout->encoding & ~old->encoding & WKT_BIT)
                                               ? 4U
                                               : 2U);
}

/* From format 6 on, programs look only at WKT. */
static void add_new_system(const Columns *columns, Vertical vertical, LasLayout *layout) {
    Buffer *records = layout->system, own[SYSTEM_WKT] = {{0}};
    const bool is_wide = layout->point_format >= FIRST_WIDE_FORMAT,
               has_keys = keys_of_text(columns->system, own);
    const bool fits_keys = has_keys || (columns->crs && columns->crs <= MOST_KEY_CODE);
    char *wkt = is_wide || !fits_keys ? system_as_wkt(columns) : NULL;
    if (!wkt && (columns->crs || has_keys) && (is_wide || !fits_keys))
        fail("%s: LAS of point format %u needs the coordinate system as WKT, which is not known; "
             "save it, as with gdalsrsinfo -o wkt1 EPSG:N > a.prj, and add --crs a.prj where the "
             "points are read",
             columns->source, layout->point_format);
    if (wkt && vertical.has_unit)
        add_wkt_with_vertical(&records[SYSTEM_WKT], text_of(wkt), vertical);
    else if (wkt)
        buffer_add_string(&records[SYSTEM_WKT], wkt);
    else if (fits_keys || vertical.has_unit || vertical.datum)
        add_geo_keys(&records[GEO_KEYS], buffer_text(&own[GEO_KEYS]), columns->crs, vertical, true);
    for (SystemRecordKind kind = GEO_KEYS; kind < SYSTEM_WKT; kind++) {
        if (kind != GEO_KEYS)
            buffer_add(&records[kind], buffer_text(&own[kind]));
        buffer_release(&own[kind]);
    }
    layout->encoding = wkt ? layout->encoding | WKT_BIT : layout->encoding & ~(unsigned)WKT_BIT;
    release(wkt);
}

/* The old records stay, as far as they still say what the stream does. */
static void choose_system(const Planning *job, Vertical vertical, LasLayout *layout) {
    const Columns *columns = job->columns;
    const Buffer *given = job->old.system;
    Buffer repeated = {0}, *records = layout->system;
    const LasSystem old = choose_las_system(&job->old, "", &repeated);
    const bool is_same = old.crs == columns->crs &&
                         (!columns->system || (old.text && !strcmp(old.text, columns->system)));
    const bool is_seen = given[SYSTEM_WKT].size || layout->point_format < FIRST_WIDE_FORMAT ||
                         job->old.point_format >= FIRST_WIDE_FORMAT;
    buffer_release(&repeated);
    release(old.text);
    if (!is_same || !is_seen || !(given[GEO_KEYS].size + given[SYSTEM_WKT].size) ||
        columns->of[0].role == ROLE_DERIVED) {
        add_new_system(columns, vertical, layout);
        return;
    }
    for (size_t i = 0; i < SYSTEM_RECORDS; i++)
        buffer_add(&records[i], buffer_text(&given[i]));
    if (same_vertical(old.vertical, vertical))
        return;
    records[GEO_KEYS].size = records[SYSTEM_WKT].size = 0;
    if (given[SYSTEM_WKT].size)
        add_wkt_with_vertical(&records[SYSTEM_WKT], buffer_text(&given[SYSTEM_WKT]), vertical);
    if (given[GEO_KEYS].size || !records[SYSTEM_WKT].size)
        add_geo_keys(&records[GEO_KEYS], buffer_text(&given[GEO_KEYS]), columns->crs, vertical,
                     true);
    if (!records[SYSTEM_WKT].size)
        layout->encoding &= ~(unsigned)WKT_BIT;
}

/* --fields says that the user knows what is carried. */
static void require_all_carried(const Planning *job, const Part *part) {
    if (!part->has_fields && (has_wave_packets(job->old.point_format) || job->old.lacks_record))
        fail("%s: its %s cannot be kept; to write the rest, add --fields all", job->columns->source,
             job->old.lacks_record ? "record of over 16 MiB" : "wave packets");
}

LasPlan plan_las_file(const Part *part, Buffer *warnings) {
    Planning job = {.columns = &part->stream->rows->columns, .warnings = warnings};
    LasPlan plan = {.is_from_las = job.columns->las != NULL};
    if (plan.is_from_las && !parse_las_section(job.columns->las, &job.old))
        fail("%s: its las section is damaged", part->stream->rows->columns.source);
    survey_part(&job, part);
    LasLayout *layout = &plan.layout;
    *layout = (LasLayout){.point_format = choose_format(&job),
                          .encoding = job.old.encoding,
                          .source_id = job.old.source_id,
                          .time_offset = job.old.time_offset};
    layout->axes[2] = axis_field(2, 0.01, 0);
    for (size_t axis = 0; axis < job.axis_count; axis++) {
        layout->axes[axis] = choose_axis(&job, axis);
        PUSH(plan.sources, plan.source_count, (LasSource){layout->axes[axis], job.surveys[axis]});
    }
    if (job.axis_count < 3)
        buffer_add_string(warnings, "the points have no heights, so all are 0\n");
    plan.record_size = standard_size(layout->point_format);
    house_columns(&job, &plan);
    choose_system(&job, vertical_of_column(job.columns, part->z), layout);
    layout->minor_version = choose_version(&job.old, layout);
    if (layout->point_format >= FIRST_WIDE_FORMAT)
        layout->encoding |= WKT_BIT;
    require_all_carried(&job, part);
    SWAP(Buffer, layout->project_id, job.old.project_id);
    SWAP(Buffer, layout->date, job.old.date);
    SWAP(LasRecord *, layout->records, job.old.records);
    SWAP(size_t, layout->record_count, job.old.record_count);
    las_layout_release(&job.old);
    release(job.surveys);
    return plan;
}
