\name{epifit_result}
\alias{epifit_result}
\alias{print.epifit_result}
\alias{summary.epifit_result}
\alias{coef.epifit_result}
\alias{confint.epifit_result}
\alias{fitted.epifit_result}
\alias{predict.epifit_result}
\title{Results and Their Methods}
\description{
A result is a list with a data frame for each CSV file that the command would write, under the
file's name and with its columns. \code{x$rt_regions} is \code{x[["rt-regions"]]}, and names cannot
be abbreviated. \code{notes} has the \code{kind}, \code{code}, \code{region} and \code{text} of
each guess, assumption and warning. A result can be saved, or sent between processes.
}
\usage{
\method{print}{epifit_result}(x, ...)
\method{summary}{epifit_result}(object, ...)
\method{coef}{epifit_result}(object, parm = NULL, region = NULL, ...)
\method{confint}{epifit_result}(object, parm = NULL, level = 0.95, region = NULL, ...)
\method{fitted}{epifit_result}(object, region = NULL, ...)
\method{predict}{epifit_result}(object, ...)
}
\arguments{
\item{x, object}{A result.}
\item{parm}{Parameters such as \code{"R0"}, estimates such as \code{"R0[2]"}, or positions.
  Default: all.}
\item{region}{The regions to give. Default: all.}
\item{level}{Only 0.95.}
\item{...}{For \code{predict}, options of \code{\link{forecast}}, which replace the result's own.
  \code{NULL} removes one. The other methods refuse any further argument.}
}
\details{
\code{predict} takes the result of \code{\link{fit}} or \code{\link{rt}}. It calls
\code{\link{forecast}} on the same data, with those of the same options that \code{forecast} takes,
but for \code{out} and \code{shard}. So it does not extend the fitted curve. The result
keeps a copy of its data frame for this; if it was made from a file that has since changed,
\code{predict} fails with the code \code{file_changed}.
}
\value{
\code{print} shows the command's summary, and \code{summary} gives its details, as text.

\code{coef} gives the estimates of a fit, named as \code{R0[2]} for window 2, or \code{North:R0[2]}
in a region. Values that were fixed or assumed are only in the table \code{parameters}. For
\code{rt} it gives Rt by date. \code{confint} gives their intervals as a matrix, with \code{NA} for
an end that the data does not bound. In both, an estimate that is \code{unidentified} or
\code{at_bound} is \code{NA}. These, and a \code{partial} Rt, raise a warning of that code.

\code{fitted} gives the data frame of reported and fitted values, and \code{predict} the result of
the forecast.
}
\seealso{\code{\link{plot.epifit_result}}}
\examples{
waves <- fit(brazil, population = 2e8, observe = "cases", disease = "covid", from = "2020-05-06")
summary(waves)
cbind(R0 = coef(waves, "R0"), confint(waves, "R0"))
head(fitted(waves))
predict(waves, horizon = 2)
}
