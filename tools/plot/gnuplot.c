#include "tools/plot/gnuplot.h"

#include "formats/text/quantity.h"

#include <errno.h>
#include <math.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* What a logarithmic axis spans at most, unless a range is given. */
static const double deepest_ratio = 1e-10;

static Status open_script(Gnuplot *plot)
{
    static const char *const terminals[] = {
        [PNG] = "pngcairo", [SVG] = "svg", [GIF] = "gif truecolor animate delay 15"};
    plot->script = tmpfile();
    REQUIRE(plot->script, "cannot make a temporary file: %s", strerror(errno));
    fprintf(plot->script,
            "set encoding utf8\n"
            "set terminal %s noenhanced size 1000,560 font 'DejaVu Sans,%d' background 'white'\n",
            terminals[plot->style->format], plot->style->format == SVG ? 15 : 12);
    return STATUS_OK;
}

Status gnuplot_begin(Gnuplot *plot, const char *default_title)
{
    const Style *style = plot->style;
    if (!plot->script)
        TRY(open_script(plot));
    fputs("reset\n"
          "set tics out nomirror\n"
          "set key noautotitle\n"
          "set for [n=1:6] linetype n linewidth 2 linecolor rgb "
          "word('#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9', n)\n"
          "set title ",
          plot->script);
    gnuplot_text(plot, style->title ? style->title : default_title);
    fputc('\n', plot->script);
    return STATUS_OK;
}

void gnuplot_text(const Gnuplot *plot, const char *text)
{
    /* gnuplot looks for back-quotes and macros before it reads the escapes. */
    fputc('"', plot->script);
    for (; *text; text++)
        fprintf(plot->script, "\\%03o", (unsigned char)*text);
    fputc('"', plot->script);
}

void gnuplot_label(const Gnuplot *plot, const char *axis, const char *name, const char *unit)
{
    fprintf(plot->script, "set %slabel ", axis);
    gnuplot_text(plot, name);
    if (*unit && strcmp(unit, "1") != 0) {
        fputs(".' ('.", plot->script);
        gnuplot_text(plot, unit);
        fputs(".')'", plot->script);
    }
    fprintf(plot->script, "\nset format %s '%%g'\n", axis);
}

Status range_check(const double range[2], bool logarithmic)
{
    REQUIRE(range[0] < range[1] && (!logarithmic || range[0] > 0),
            "MAX must lie above MIN, and with --log, MIN above 0");
    return STATUS_OK;
}

Status gnuplot_set_range(Gnuplot *plot, const char *unit, double wavelength)
{
    const Style *style = plot->style;
    if (!style->range[0])
        return STATUS_OK;
    for (int end = 0; end < 2; end++)
        TRY(status_within("--range",
                          quantity_convert(&plot->range[end], style->range[end], unit, wavelength)));
    return status_within("--range", range_check(plot->range, style->logarithmic));
}

void gnuplot_values(const Gnuplot *plot, const char *axis, const char *name, Scale scale, double low,
                    double high)
{
    const Style *style = plot->style;
    if (plot->range[0] < plot->range[1]) {
        low = plot->range[0];
        high = plot->range[1];
    } else if (style->logarithmic) {
        high = high > 0 ? high : 1;
        low = fmin(fmax(low, deepest_ratio * high), high / 10);
    } else if (!(high - low > 1e-12 * fabs(high))) {
        double margin = isnormal(high) ? 0.1 * fabs(high) : 1;
        high = (isfinite(high) ? high : 0) + margin;
        low = high - 2 * margin;
    }
    gnuplot_label(plot, axis, name, scale.unit);
    if (style->logarithmic)
        fprintf(plot->script, "set logscale %s\n", axis);
    fprintf(plot->script, "set %srange [%.17e:%.17e]\n", axis, low * scale.factor, high * scale.factor);
}

static void close_file(FILE **file)
{
    if (*file)
        fclose(*file);
}

static Status run_gnuplot(FILE *script, FILE *picture, FILE *log)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, fileno(picture), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, fileno(log), STDERR_FILENO);
    pid_t child;
    int error = posix_spawnp(&child, "gnuplot", &files, NULL,
                             (char *[]){"gnuplot", "--default-settings", NULL}, environ);
    posix_spawn_file_actions_destroy(&files);
    REQUIRE(!error, "cannot run gnuplot: %s; 'make setup' installs it", strerror(error));

    int outcome;
    REQUIRE(waitpid(child, &outcome, 0) == child, "lost track of gnuplot: %s", strerror(errno));
    char reason[256] = "it gave no reason", line[sizeof reason];
    for (rewind(log); fgets(line, sizeof line, log);)
        if (*line != '\n')
            snprintf(reason, sizeof reason, "%.*s", (int)strcspn(line, "\n"), line);
    REQUIRE(WIFEXITED(outcome) && WEXITSTATUS(outcome) == 0, "gnuplot failed: %s",
            reason + strspn(reason, " "));
    return STATUS_OK;
}

Status gnuplot_draw(Gnuplot *plot, Output *output)
{
    /* gnuplot does not report a write that fails, so the picture passes through us. */
    SCOPED(close_file) FILE *picture = tmpfile(), *log = tmpfile();
    REQUIRE(picture && log && fflush(plot->script) == 0, "cannot write a temporary file: %s",
            strerror(errno));
    rewind(plot->script);
    TRY(run_gnuplot(plot->script, picture, log));
    gnuplot_free(plot);
    TRY(output_begin(output));
    rewind(picture);
    char block[1 << 16];
    for (size_t size; (size = fread(block, 1, sizeof block, picture)) > 0;)
        fwrite(block, 1, size, output->file);
    return output_end(output);
}

void gnuplot_free(Gnuplot *plot)
{
    close_file(&plot->script);
    plot->script = NULL;
}
