\name{brazil}
\alias{brazil}
\docType{data}
\title{COVID-19 in Brazil, Week by Week}
\description{COVID-19 in Brazil on 71 Wednesdays, from 2020-02-26 to 2021-06-30.}
\usage{brazil}
\format{
A data frame with the \code{date}; the running totals \code{cumulative_cases},
\code{cumulative_deaths} and \code{cumulative_recovered}; and \code{active}, the cases less deaths
and recoveries.
}
\source{
Table 3.1 of A. O. da Silva, \emph{Modelos de evolução de epidemias dados por equações
diferenciais}, master's dissertation, UFGD, 2022, which takes the population as 200,000,000.
}
\examples{
tail(brazil)
}
\keyword{datasets}
