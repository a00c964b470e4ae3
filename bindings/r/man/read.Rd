\name{read}
\alias{read}
\alias{indicators}
\title{Read Bulletins}
\description{
\code{read} gives the series as the other functions understand them, with running totals as counts
per period. \code{indicators} gives incidence, prevalence, case fatality and mortality.
}
\usage{
read(data, ...)
indicators(data, ...)
}
\arguments{
\item{data}{A data frame, the paths of files, or a vector of counts: see \link{epifit}.}
\item{...}{Options by name, such as \code{observe}, \code{where}, \code{by} and \code{weekly}.
  \code{read(help = TRUE)} lists them all.}
}
\value{
\code{read} gives a data frame of \code{region}, \code{date}, \code{series} and \code{value}. It says
in messages how the data was understood, unless \code{quiet = TRUE}.

\code{indicators} gives an \code{\link{epifit_result}} with the table \code{indicators}.
}
\examples{
head(read(system.file("extdata", "regions.csv", package = "epifit"), by = "region"))
tail(indicators(brazil, population = 2e8)$indicators)
}
