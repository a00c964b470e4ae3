\name{plot.epifit_result}
\alias{plot.epifit_result}
\title{Plot a Result}
\description{
Draws a result's tables, with a panel for each region. The labels are in English; the options
\code{out} and \code{plots} give the command's own plots.
}
\usage{
\method{plot}{epifit_result}(x, what = NULL, region = NULL,
     ggplot = requireNamespace("ggplot2", quietly = TRUE), ...)
}
\arguments{
\item{x}{An \code{\link{epifit_result}}.}
\item{what}{One of \code{"fit"}, \code{"r0"}, \code{"rt"}, \code{"forecast"}, \code{"nowcast"},
  \code{"scenarios"}, \code{"compare"}, \code{"indicators"}, \code{"simulation"} and
  \code{"observed"}. Default: the first that the result has.}
\item{region}{The regions to draw. Default: the first 12.}
\item{ggplot}{Whether to draw with \pkg{ggplot2} or with base graphics.}
\item{...}{Any further argument is an error.}
}
\details{
Rt is dashed where it is partial, and absent where it is unidentified. A window whose R0 is
unidentified or at a bound is shaded. Very wide intervals run off the plot, so that they do not
flatten the rest. Of a backtest, only forecasts that do not overlap are drawn.
}
\value{Invisibly, the ggplot object, to which more can be added; or \code{NULL}.}
\examples{
waves <- fit(brazil, population = 2e8, observe = "cases", disease = "covid", from = "2020-05-06")
plot(waves)
plot(waves, "r0", ggplot = FALSE)
}
