\name{rt}
\alias{rt}
\title{Estimate Rt Over Time}
\description{
Estimates the reproduction number, the growth rate and the chance of growth on the date of each row,
and says whether the epidemic is growing. It needs no population.
}
\usage{
rt(data, ...)
}
\arguments{
\item{data}{A data frame, the paths of files, or a vector of counts: see \link{epifit}.}
\item{...}{Options by name, such as \code{generation_time = c(mean, sd)} in days, \code{disease},
  \code{delay} and \code{by}. \code{rt(help = TRUE)} lists them all.}
}
\details{
A call such as \code{rt(10, 5)} or \code{rt(n = 10, df = 5)}, with a single number or nothing in
place of the data, goes to \code{stats::\link[stats:TDist]{rt}}.
}
\value{
An \code{\link{epifit_result}}. Its table \code{rt} has \code{region}, \code{date}, \code{Rt}, the
95\% interval \code{lower} and \code{upper}, \code{probability_growing}, \code{growth_rate} per day
and \code{status}. That is \code{estimated}, \code{partial} (most of that date's infections are not
reported yet) or \code{unidentified} (too few cases: do not quote it). The table
\code{rt_regions} has the verdict of each region, in order of rank.
}
\examples{
curve <- rt(brazil, generation_time = c(6.7, 4.7), delay = 10)
curve
tail(curve$rt)
plot(curve)

# Daily counts, with no dates
rt(c(4, 6, 5, 9, 12, 11, 18, 21, 25, 33, 38, 47, 52, 70), generation_time = c(4, 2))
}
