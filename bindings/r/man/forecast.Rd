\name{forecast}
\alias{forecast}
\alias{nowcast}
\alias{backtest}
\title{Forecasts, Nowcasts and Their Scores}
\description{
\code{forecast} gives the quantiles of the periods to come, and projects any scenarios.
\code{nowcast} gives those of the latest periods once late reports are in, and needs a second column
of dates. \code{backtest} forecasts from each past row, and scores that against a flat line.
}
\usage{
forecast(data, ...)
nowcast(data, ...)
backtest(data, ...)
}
\arguments{
\item{data}{A data frame, the paths of files, or a vector of counts: see \link{epifit}.}
\item{...}{Options by name, such as \code{horizon}, \code{target}, \code{scenario},
  \code{report_date} and \code{first_origin}. \code{forecast(help = TRUE)} lists them all.}
}
\value{
An \code{\link{epifit_result}}. The tables \code{forecast} and \code{nowcast} have the layout of the
forecast hubs: a row for each \code{target_end_date} and quantile, whose level is
\code{output_type_id}. In \code{scores}, a \code{relative_wis} below 1 beats the flat line. Scenarios
add \code{scenarios} and \code{projections}; they are projections of the model, not forecasts.
}
\examples{
ahead <- forecast(brazil, target = "deaths", horizon = 4)
subset(ahead$forecast, output_type_id == 0.5)
plot(ahead)

backtest(brazil, target = "deaths", first_origin = "2021-04-01")$scores

# An invented line list, with the fields of Brazil's SINAN
nowcast(system.file("extdata", "sinan-dengue.csv", package = "epifit"), weekly = TRUE)
}
