#include "sim/reply.h"

#include "sim/fault.h"

static bool is_code_of(const struct sim_setting *setting, int code)
{
    for (const struct sim_option *o = setting->options; o->name != NULL; o++) {
        if (o->code == code || (code != 0 && (o->pc_code == code || o->read_code == code))) {
            return true;
        }
    }
    return false;
}

/* Each option has one of its own, so that a change still shows. */
static int unlisted_code(const struct sim_setting *setting, int listed)
{
    int code = setting->options->code;

    for (const struct sim_option *o = setting->options; o->name != NULL; o++) {
        while (is_code_of(setting, ++code)) {
        }
        if (o->code == listed) {
            break;
        }
    }
    return code;
}

static bool has_other_code(const struct sim_display *display, const struct sim_active_fault *fault,
                           int row, const struct sim_value *value)
{
    return sim_row(display, row)->type == SIM_CHOICE &&
           (!fault->has_value || sim_value_equal(&fault->value, value));
}

/* The framing reports what the rows hold, so they hold the other codes for that long. */
static void put_report(struct sim_display *display, const struct sim_request *request,
                       struct sim_answer answer, struct sim_buffer *reply)
{
    struct sim_state *states = &display->states[request->first_row];
    int true_codes[SIM_MAX_FIELDS] = {0};

    for (int i = 0; i < request->row_count; i++) {
        const int row = request->first_row + i;
        const struct sim_active_fault *fault =
            sim_fault_strikes_row(display, SIM_OTHER_CODE, request, row, has_other_code);

        true_codes[i] = states[i].value.number;
        if (fault != NULL) {
            states[i].value.number = fault->amount != 0
                                         ? fault->amount
                                         : unlisted_code(sim_row(display, row), true_codes[i]);
        }
    }
    display->model->framing->reply(display, request, answer, reply);
    for (int i = 0; i < request->row_count; i++) {
        states[i].value.number = true_codes[i];
    }
}

static void build(struct sim_display *display, const struct sim_request *request, int id,
                  struct sim_buffer *reply)
{
    const struct sim_framing *framing = display->model->framing;
    struct sim_answer answer = {.id = id, .data_limit = SIZE_MAX};

    /* A fault must not be spent on an exchange that has no reply. */
    framing->reply(display, request, answer, reply);
    if (reply->size == 0 || display->fault_count == 0) {
        return;
    }
    const bool is_report = !request->is_write && request->status == SIM_DONE;
    const struct sim_active_fault *cut =
        is_report ? sim_fault_strikes(display, SIM_SHORT_REPORT, request) : NULL;
    const struct sim_active_fault *wrong_id = sim_fault_strikes(display, SIM_WRONG_ID, request);

    if (cut != NULL) {
        answer.data_limit = (size_t)cut->amount;
        display->states[request->first_row].short_reports |=
            cut->amount < SIM_MAX_FIELDS ? 1U << cut->amount : 0;
    }
    if (wrong_id != NULL) {
        answer.id = wrong_id->amount != 0 ? wrong_id->amount : id + 1;
    }
    reply->size = 0;
    if (is_report) {
        put_report(display, request, answer, reply);
    } else {
        framing->reply(display, request, answer, reply);
    }
}

static void damage(struct sim_display *display, const struct sim_request *request,
                   struct sim_buffer *reply)
{
    struct sim_wire *wire = display->wire;

    if (sim_fault_strikes(display, SIM_LOSE_REPLY, request) != NULL) {
        reply->size = 0;
        return;
    }
    const struct sim_active_fault *replacement =
        sim_fault_strikes(display, SIM_REPLACE_REPLY, request);
    if (replacement != NULL) {
        *reply = replacement->bytes;
    } else if (sim_fault_strikes(display, SIM_CORRUPT_REPLY, request) != NULL) {
        reply->bytes[reply->size - display->model->framing->check_from_end] ^=
            (uint8_t)(1U << sim_wire_random(wire, 8));
    } else if (sim_fault_strikes(display, SIM_FLIP_BIT, request) != NULL) {
        const size_t bit = sim_wire_random(wire, reply->size * 8);

        reply->bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
}

static void post_echo(struct sim_display *display, const struct sim_request *request)
{
    struct sim_wire *wire = display->wire;

    if (sim_fault_strikes(display, SIM_ECHO, request) != NULL) {
        struct sim_buffer echo = {0};

        sim_put(&echo, request->frame, request->size);
        sim_outbox_add(&wire->outbox, &echo, (struct sim_delivery){.due_us = wire->request_end_us});
    }
}

static void post_noise(struct sim_display *display, const struct sim_request *request,
                       int64_t due_us)
{
    const struct sim_active_fault *fault = sim_fault_strikes(display, SIM_NOISE, request);

    if (fault == NULL) {
        return;
    }
    struct sim_buffer noise = fault->bytes;
    for (int i = 0; fault->bytes.size == 0 && i < fault->amount && i < SIM_BUFFER_CAPACITY; i++) {
        sim_put_byte(&noise, (int)sim_wire_random(display->wire, UINT8_MAX + 1));
    }
    sim_outbox_add(&display->wire->outbox, &noise, (struct sim_delivery){.due_us = due_us});
}

static void post_interim(struct sim_display *display, const struct sim_request *request)
{
    struct sim_buffer words = {0};

    if (display->model->framing->interim != NULL) {
        display->model->framing->interim(display, request, &words);
        sim_outbox_add(
            &display->wire->outbox, &words,
            (struct sim_delivery){.due_us = display->wire->request_end_us, .aside = true});
    }
}

/* At wire speed a reply arrives whole, when its last byte would. */
static void post(struct sim_display *display, const struct sim_request *request,
                 const struct sim_buffer *reply)
{
    struct sim_wire *wire = display->wire;
    const struct sim_active_fault *late = sim_fault_strikes(display, SIM_LATE_REPLY, request);
    const struct sim_active_fault *trickle = sim_fault_strikes(display, SIM_TRICKLE, request);
    const struct sim_active_fault *twice = sim_fault_strikes(display, SIM_DOUBLE_REPLY, request);
    const int64_t delay_ms = (int64_t)display->traits.reply_delay_ms +
                             (request->status == SIM_DONE ? request->work_ms : 0);
    const int64_t end_us =
        wire->request_end_us + delay_ms * SIM_US_PER_MS + sim_wire_duration_us(wire, reply->size);
    struct sim_delivery delivery = {
        .due_us = end_us + (late == NULL ? 0 : late->amount * SIM_US_PER_MS),
        .step_us = trickle == NULL ? 0 : trickle->amount * SIM_US_PER_MS,
        /* An earlier reply that is still on its way may be taken for this one. */
        .awaited = late == NULL && trickle == NULL && sim_outbox_is_clear(&wire->outbox),
    };

    if (delivery.awaited) {
        wire->exchange_end_us = end_us;
    }
    post_interim(display, request);
    post_noise(display, request, delivery.due_us);
    sim_outbox_add(&wire->outbox, reply, delivery);
    if (twice != NULL) {
        delivery.due_us += twice->amount * SIM_US_PER_MS + sim_wire_duration_us(wire, reply->size);
        delivery.awaited = false;
        sim_outbox_add(&wire->outbox, reply, delivery);
    }
}

bool sim_reply(struct sim_display *display, const struct sim_request *request, int id)
{
    struct sim_buffer reply = {0};

    post_echo(display, request);
    build(display, request, id, &reply);
    if (reply.size == 0) {
        return false;
    }
    damage(display, request, &reply);
    if (reply.size > 0) {
        post(display, request, &reply);
    }
    return true;
}
