package conformance

import (
	"encoding/xml"
	"strconv"
	"strings"
)

type junitCounts struct {
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Skipped  int    `xml:"skipped,attr"`
	Time     string `xml:"time,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitFailure `xml:"failure"`
	Skipped *struct{}     `xml:"skipped"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

// JUnit returns the report as JUnit XML, with a test suite for each feature.
func (r *Report) JUnit() ([]byte, error) {
	report := junitReport{junitCounts: countJUnit(r.outcomes...)}
	for outcomes := range r.features() {
		suite := junitSuite{Name: outcomes[0].Feature, junitCounts: countJUnit(outcomes...)}
		for _, o := range outcomes {
			test := junitCase{Name: o.Name, Class: o.Feature, File: o.File, Line: o.Line, Time: countJUnit(o).Time}
			if o.Skip {
				test.Skipped = &struct{}{}
			} else if o.failure != nil {
				summary, _, _ := strings.Cut(o.failure.Message, "\n")
				test.Failure = &junitFailure{summary, o.details()}
			}
			suite.Cases = append(suite.Cases, test)
		}
		report.Suites = append(report.Suites, suite)
	}
	text, err := xml.MarshalIndent(report, "", "  ")
	return []byte(xml.Header + string(text) + "\n"), err
}

func countJUnit(outcomes ...outcome) junitCounts {
	seconds := 0.0
	for _, o := range outcomes {
		seconds += o.time.Seconds()
	}
	t := count(outcomes)
	return junitCounts{len(outcomes), t.failed, t.skipped, strconv.FormatFloat(seconds, 'f', 6, 64)}
}
