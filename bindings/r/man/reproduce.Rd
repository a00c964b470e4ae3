\name{reproduce}
\alias{reproduce}
\title{Recompute Published Tables}
\description{
Recomputes the tables of the dissertations that epifit's models come from. Each value is a match, a
known erratum, or a mismatch, which is an error.
}
\usage{
reproduce(ids = NULL, ...)
}
\arguments{
\item{ids}{The tables and figures to recompute. Default: all.}
\item{...}{Options by name: \code{reproduce(help = TRUE)} lists them.}
}
\value{
An \code{\link{epifit_result}} with a table for each.
}
\examples{
head(reproduce("silva-3.6")[["silva-3.6"]])
}
