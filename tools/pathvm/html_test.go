package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	transfers = "--edges=TRANSFER=" + repository + "/examples/transfers/edges.csv"
	largeSums = "MATCH p = (a {id: 'casino'})-[r:TRANSFER*2..5]->(b)\nWHERE all(t IN r WHERE t.amount > 1000)\nRETURN p"
)

func TestPage(t *testing.T) {
	tab := startBrowser(t)
	for name, test := range map[string]func(browser){
		"pointing": testPointing, "keyboard": testKeyboard, "methods": testMethods, "profile": testProfile,
		"failures": testFailures, "markup": testMarkupStaysText, "colours": testColours, "conditions": testConditions, "plan": testWholePlan,
	} {
		t.Run(name, func(t *testing.T) { test(browser{t, tab}) })
	}
}

func (b browser) shows(selector, want string) {
	b.Helper()
	if got := b.text(selector); !strings.Contains(got, want) {
		b.Errorf("%s is %q, which lacks %q", selector, got, want)
	}
}

func (b browser) showsOnly(selector, want string) {
	b.Helper()
	if got := b.text(selector); got != want {
		b.Errorf("%s is %q, want %q", selector, got, want)
	}
}

func testPointing(b browser) {
	b.open("dump", transfers, "-e", largeSums)
	b.showsOnly(".lit", "")
	b.pointAt(".pattern .condition", "amount")
	b.showsOnly(".source .lit", "t.amount > 1000")
	b.shows(".ir .lit", "t.amount > 1000")
	b.shows(".passes .added .lit", "@edge.amount > 1000")
	b.showsOnly(".plan .lit", "@edge.amount > 1000")
	b.shows(".bytecode .lit", `"amount" > 1000`)

	b.pointAt(".bytecode .line", "search.begin")
	b.showsOnly(".source .lit", "-[r:TRANSFER*2..5]->")

	b.do(chromedp.MouseClickXY(b.pointAt(".source span", "casino")))
	b.pointAt(".source span", "1000") // the click holds the light
	b.shows(".plan .lit", `"casino"`)
	b.showsOnly(".pattern .lit", "")
}

func testKeyboard(b browser) {
	b.open("dump", transfers, "-e", largeSums)
	b.do(chromedp.KeyEvent(strings.Repeat(kb.Tab, 4) + kb.ArrowDown)) // each column has a heading and a body
	b.shows(".ir :focus", "scan a")
	b.showsOnly(".source .lit", "a")
	b.do(chromedp.KeyEvent(kb.Enter + kb.End))
	b.shows(".ir :focus", "return p")
	b.showsOnly(".source .lit", "a")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.showsOnly(".lit", "")
}

func testMethods(b browser) {
	for query, want := range map[string]struct{ method, reason string }{
		"MATCH p = ()-[*]->() RETURN collect(p)":                              {"tree search", "because collect() reads each"},
		"MATCH p = shortestPath(({id: 'bank'})-[*]->({id: 'cafe'})) RETURN p": {"BFS", "fewest hops"},
		"MATCH ({id: 'bank'})-[*WSHORTEST (e, n | e.amount) w]->() RETURN w":  {"Dijkstra", "no cost is negative"},
		"MATCH ({id: 'bank'})-[*]->() RETURN count(*)":                        {"state search", "only totals"},
	} {
		b.open("dump", transfers, "-e", query)
		b.showsOnly(".pattern:first-child .method", want.method)
		b.shows(".pattern:first-child .reason", want.reason)
	}
}

// testWholePlan holds the page to the IR's printer, whatever that comes to print.
func testWholePlan(b browser) {
	arguments := []string{"dump", transfers, "-e", `MATCH (a)-[r*]->(b), (b)-->(c)-->(a) WHERE NOT EXISTS { (c)-[*3..]-(c) }
		OPTIONAL MATCH (d {id: b.id}) RETURN a.id, count(*) ORDER BY a.id LIMIT 3`}
	text, err := exec.CommandContext(b.Context(), "pathvm", arguments...).Output()
	if err != nil {
		b.Fatal(err)
	}
	b.open(arguments...)
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), "") }
	estimates := regexp.MustCompile(`; ~.* rows?`) // the page has them only beside a profile
	if got := b.text(".plan .line"); squeeze(got) != squeeze(estimates.ReplaceAllString(string(text), "")) {
		b.Errorf("the page shows\n%s\nand dump\n%s", got, text)
	}
}

func testConditions(b browser) {
	b.open("dump", transfers, "-e", "MATCH ()-[r*..3]->() WHERE all(e IN r WHERE (e.amount < 5 OR e.amount > 9) AND e.amount <> 70) RETURN r")
	b.shows(".pattern .condition", "(@edge.amount < 5 or @edge.amount > 9)")
	b.showsOnly(".pattern .move", "1 to 3 times")
}

func testProfile(b browser) {
	b.open("run", "--profile", transfers, "-e", largeSums)
	b.shows(".pattern .figures", "6 rows")
	b.shows(".plan .figures", "7 of 17 edges admitted")
	b.pointAt(".result tr", "'cafe'")
	b.shows(".node.lit > text", "cafe")
	b.shows(".node:not(.lit) > text", "shell3")
}

func testFailures(b browser) {
	b.open("run", "--profile", transfers, "--max-steps=500", "-e", "MATCH p = ()-[:TRANSFER|TRANSFR*]-() RETURN collect(p)")
	b.shows(".error", "step limit")
	b.shows(".plan .figures", "edges admitted")
	b.pointAt(".warning", "did you mean TRANSFER?")
	b.showsOnly(".source .lit", "TRANSFR")

	b.open("dump", "-e", "RETURN nobody")
	b.pointAt(".error", "not defined")
	b.showsOnly(".source .lit", "nobody")
}

func testMarkupStaysText(b browser) {
	const markup = `</script></pre></title></text></svg><img src=x onerror=document.title=1><script>document.title=1</script>&lt;`
	const name = "`" + markup + "`"
	query := "MATCH p = (" + name + ")-[r:" + name + "*..2]->(b) WHERE all(e IN r WHERE e.note = '" + markup + "')\n" +
		"// " + markup + "\nRETURN p, r[0].note AS `<i>`, b.`<u>`"
	b.open("run", "--profile", "-e", "CREATE (:"+name+" {note: '"+markup+"'})-[:"+name+" {note: '"+markup+"'}]->()", "-e", query)
	b.showsOnly("article:last-child .source pre", query)
	b.showsOnly("td:nth-child(2)", "'"+markup+"'")
	b.showsOnly("th:nth-child(2)", "<i>")
	b.shows(".warning", "<u>")
	for _, selector := range []string{".ir", ".passes", ".plan", ".bytecode", ".pattern", ".node title", ".edge title"} {
		b.shows("article:last-child "+selector, "</script></pre>")
	}
	if n := evaluate[int](b, `document.querySelectorAll("img, i, u, main script, [src], [href]").length`); n != 0 {
		b.Errorf("the page has %d elements that come from text, or that fetch something", n)
	}
	b.showsOnly("head title", "pathvm")
}

func testColours(b browser) {
	b.open("dump", "-e", "RETURN 1")
	for scheme, isDark := range map[string]bool{"light": false, "dark": true} {
		features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
		if _, err := chromedp.Call(b.tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}); err != nil {
			b.Fatal(err)
		}
		green := func(property string) int {
			return evaluate[int](b, `Number(getComputedStyle(document.body)[%q].match(/\d+/g)[1])`, property)
		}
		if text, background := green("color"), green("backgroundColor"); text > background != isDark {
			b.Errorf("in the %s scheme the text has brightness %d, and the background %d", scheme, text, background)
		}
	}
}
