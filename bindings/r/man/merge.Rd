\name{merge}
\alias{merge}
\title{Join the Shards of a Run}
\description{
Joins the folders that were written under \code{shard}, perhaps on several machines.
}
\usage{
merge(...)
}
\arguments{
\item{...}{The folders, and then options by name: \code{merge(help = TRUE)} lists them.}
}
\details{
A call with \code{x} or \code{y}, or on anything but text, goes to \code{base::\link[base]{merge}}.
So does one on two vectors of text, unless they are all folders or an option is given.
}
\value{
The \code{\link{epifit_result}} of the whole run.
}
\examples{
regions <- system.file("extdata", "regions.csv", package = "epifit")
parts <- tempfile(c("first", "second"))
for (k in 1:2) rt(regions, by = "region", shard = c(k, 2), out = parts[k], plots = "none")
merge(parts)$rt_regions

merge(data.frame(id = 1:2, a = 3:4), data.frame(id = 2:3, b = 5:6))
}
