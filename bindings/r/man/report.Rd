\name{report}
\alias{report}
\title{Write the Week's Page}
\description{
Writes one HTML page with the situation, the nowcast, Rt, the forecast and the fit. Its pictures
need gnuplot.
}
\usage{
report(data, ...)
}
\arguments{
\item{data}{A data frame, the paths of files, or a vector of counts: see \link{epifit}.}
\item{...}{Options by name: \code{report(help = TRUE)} lists them. Without \code{out}, the folder is
  a temporary one, which goes when R ends.}
}
\value{
An \code{\link{epifit_result}} with the table \code{week} and those of the page's parts.
\code{page} is the path of the page.
}
\examples{
dengue <- system.file("extdata", "sinan-dengue.csv", package = "epifit")
week <- report(dengue, weekly = TRUE, disease = "dengue")
week$week
if (interactive()) browseURL(week$page)
}
