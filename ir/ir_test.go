package ir

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// rising is the paths of up to three edges whose times rise, from the node with the key 1.
func rising() (*Program, *Path) {
	a, b := &Var{Name: "a"}, &Var{Name: "b"}
	p := &Path{From: a, Unique: Trail}
	time := func(back int) Expr { return &Property{Of: p.Walk(WalkEdge, back), Name: "time"} }
	admit := &Or{Terms: []Expr{&IsNull{Of: p.Walk(WalkEdge, 1)}, &Compare{Op: Gt, Left: time(0), Right: time(1)}}}
	p.Groups = []Group{{Steps: []Step{{Arcs: []Arc{{"T", Out}}, Admit: admit}}, Min: Int(1), Max: Int(3), Node: b}}
	return &Program{Body: Block{&Scan{Node: a, By: ByKey, Value: Int(1)}, p}, Columns: []Column{{"end", b}}}, p
}

func TestPrint(t *testing.T) {
	program, _ := rising()
	const want = `scan a by key = 1
path from a
  repeat 1..3 -[:T]->
    admit @prev_edge is null or @edge.time > @prev_edge.time
    needs end as b
  unique edges per path
return b as end
`
	if diff := cmp.Diff(want, program.String()); diff != "" {
		t.Error(diff)
	}
}

func TestVerify(t *testing.T) {
	for want, damage := range map[string]func(*Program, *Path){
		"":                    func(*Program, *Path) {},
		"not visible":         func(p *Program, _ *Path) { p.Body = append(p.Body, &Aggregate{}) },
		"defined twice":       func(_ *Program, path *Path) { path.Length = path.Last().Node },
		"appears twice":       func(_ *Program, path *Path) { path.Last().Emit = path.Last().Steps[0].Admit },
		"outside its pattern": func(p *Program, path *Path) { p.Columns[0].Value = path.Walk(WalkDepth, 0) },
		"needs an order":      func(_ *Program, path *Path) { path.Unique.Within = Global },
		"from both ends":      func(_ *Program, path *Path) { path.To, path.Plan.BothEnds = path.From, true },
	} {
		program, path := rising()
		damage(program, path)
		if err := Verify(program); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestCloneSharesOnlyWhatIsOutside(t *testing.T) {
	program, path := rising()
	twin := Clone(path)
	if twin.From != path.From || Format(twin) != Format(path) {
		t.Errorf("the clone differs:\n%s", Format(twin))
	}
	program.Body = append(program.Body, twin)
	if err := Verify(program); err != nil {
		t.Error(err)
	}
}

func TestMemoryless(t *testing.T) {
	_, path := rising()
	if path.Selector.Keep = AnyShortest; path.Memoryless() || path.Settles() {
		t.Error("a pattern that reads the previous edge has memory")
	}
	if path.Last().Steps[0].Admit = (&HasLabel{Of: path.Walk(WalkNode, 1), Label: "A"}); !path.Settles() {
		t.Error("a pattern that reads the node it leaves settles")
	}
}

func TestSame(t *testing.T) {
	_, path := rising()
	exists := &Exists{Body: Block{path}}
	twin := Clone(exists)
	if !Same(exists, twin) || !Same(nil, nil) || Same(exists, nil) {
		t.Error("an expression is the same as its clone, and nil only as nil")
	}
	other := twin.Body[0].(*Path)
	if Same(path.Walk(WalkEdge, 0), other.Walk(WalkEdge, 0)) || Same(path.Last().Node, other.Last().Node) {
		t.Error("cursors and variables from outside must be identical")
	}
	if other.Last().Max = Int(4); Same(exists, twin) {
		t.Error("the bounds differ")
	}
}
