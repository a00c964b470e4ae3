/* What a forecast's page holds. */
#include "reporter/forecast/report.h"

#include "reporter/page.h"
#include "reporter/region_plots.h"

static void add_pictures(ef_document *page, const epifit_output *output)
{
    ef_page_figure(page, output, "forecast", EF_MESSAGE("The reported series and its forecast"));
    ef_page_picture(page, output, "scenarios", EF_MESSAGE("The model under each scenario"));
}

static void add_region_pictures(ef_document *page, const epifit_forecast *forecast,
                                const epifit_output *output)
{
    ef_document_raw(page, "<div class=\"panels\">\n");
    for (size_t r = 0; r < forecast->count && forecast->count <= EF_REGIONS_ON_PAGE; r++) {
        char name[EF_FILE_NAME_SIZE];
        page->out.failed |= !ef_name_forecast_plot(name, "forecast", forecast, r);
        ef_page_panel(page, output, name, EF_TEXT(forecast->outlooks[r].name));
    }
    ef_document_raw(page, "</div>\n");
}

epifit_status ef_forecast_page(const epifit_forecast *forecast, epifit_output *output,
                               epifit_error *error)
{
    ef_document page;
    ef_value headline = EF_SAY("{0}{1}", EF_TEXT(ef_buffer_text(&output->subject)),
                               EF_TERM(EF_MESSAGE("Forecast")));
    epifit_status status = ef_page_begin(&page, output, "forecast.html", headline, error);
    if (status != EPIFIT_OK)
        return status;
    if (!forecast->by_region)
        add_pictures(&page, output);
    ef_add_forecast(&page, forecast);
    if (forecast->by_region)
        add_region_pictures(&page, forecast, output);
    ef_add_forecast_notes(&page, forecast);
    return ef_page_end(&page, false, error);
}
