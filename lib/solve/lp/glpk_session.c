#include "solve/lp/glpk_session.h"

#include <glpk.h>
#include <setjmp.h>
#include <string.h>

/* GLPK's own environment is per thread, so ours is too. */
struct session {
    char messages[2048];
    size_t length;
    unsigned generation;
};
static _Thread_local struct session session;

static int keep_message(void *unused, const char *text)
{
    (void)unused;
    size_t half = sizeof session.messages / 2;
    size_t length = strnlen(text, half - 1);
    if (session.length + length >= sizeof session.messages) {
        memmove(session.messages, session.messages + session.length - half, half);
        session.length = half;
    }
    memcpy(session.messages + session.length, text, length);
    session.length += length;
    session.messages[session.length] = '\0';
    return 1; /* GLPK would print to standard output */
}

static void escape(void *landing)
{
    longjmp(*(jmp_buf *)landing, 1);
}

bool glpk_guarded(void (*work)(void *context), void *context, struct error *error)
{
    jmp_buf landing;
    if (glp_init_env() > 1)
        return fail(error, "out of memory while starting GLPK");
    session.length = 0;
    session.messages[0] = '\0';
    glp_term_hook(keep_message, NULL);
    if (setjmp(landing)) {
        glpk_release_thread();
        return fail(error, "GLPK gave up: %.*s", (int)strcspn(session.messages, "\n"),
                    session.messages);
    }
    glp_error_hook(escape, &landing);
    work(context);
    glp_error_hook(NULL, NULL);
    return true;
}

const char *glpk_messages(void)
{
    return session.messages;
}

unsigned glpk_generation(void)
{
    return session.generation;
}

void glpk_release_thread(void)
{
    glp_free_env();
    session.generation++;
}
