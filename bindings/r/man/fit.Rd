\name{fit}
\alias{fit}
\alias{compare}
\title{Fit and Compare Models}
\description{
\code{fit} fits a compartmental model along one trajectory, whose rates change from one window of
time to the next. \code{compare} fits several models and ranks them by AICc.
}
\usage{
fit(data, ...)
compare(data, ...)
}
\arguments{
\item{data}{A data frame, the paths of files, or a vector of counts: see \link{epifit}.}
\item{...}{Options by name, such as \code{population}, \code{model}, \code{observe}, \code{set},
  \code{windows}, \code{intervals} and \code{by}. \code{fit(help = TRUE)} lists them all.}
}
\value{
An \code{\link{epifit_result}}. That of \code{fit} has these tables.
\item{parameters}{Each window's parameters, R0 and Rt, with 95\% intervals and a \code{status}:
  \code{fitted}, \code{derived}, \code{fixed}, \code{assumed}, \code{at_bound} or
  \code{unidentified}. Do not quote the last two.}
\item{fitted}{The reported and the fitted values.}
\item{rt}{The curve of \code{\link{rt}}.}
\item{regions}{How well each region was fitted, or why it was not. With \code{by}, \code{ranking}
  puts them in order.}
That of \code{compare} has \code{compare} and \code{compare_fitted}.
}
\examples{
silva <- fit(
  brazil, from = "2020-05-06", population = 2e8, observe = "active", set = list(gamma = 1 / 14),
  windows = as.Date(c("2020-06-24", "2020-08-05", "2020-11-04", "2021-01-06"))
)
silva
confint(silva, "R0")

compare(
  brazil, model = c("sis", "sir"), from = "2020-05-06", population = 2e8, observe = "active",
  set = list(gamma = 1 / 14), windows = 1
)
}
