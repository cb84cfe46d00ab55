package pathproc

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

var apocProcedures = []*Procedure{
	apoc("expandConfig", expandConfig, pathOutput),
	apoc("expand", expandConfig, pathOutput).taking(
		field("relationshipFilter", kinds.String), field("labelFilter", kinds.String),
		field("minLevel", convertible), field("maxLevel", convertible)),
	apoc("spanningTree", spanningTree, pathOutput),
	apoc("subgraphNodes", subgraphNodes, field("node", kinds.Node)),
	apoc("subgraphAll", func(c *call) { c.subgraph(c.tree()) }, field("nodes", kinds.List), field("relationships", kinds.List)),
}

// convertible is what APOC takes for an integer.
const convertible = kinds.Number | kinds.String

// The settings of a walk, which APOC and Memgraph share.
var (
	walkShape    = []string{"minLevel", "maxLevel", "relationshipFilter", "labelFilter", "sequence", "beginSequenceAtStart", "filterStartNode"}
	walkOperands = []string{
		startInput.Name, "limit", "endNodes", "terminatorNodes", "allowlistNodes", "denylistNodes", "whitelistNodes", "blacklistNodes",
	}
)

func apoc(name string, build func(*call), outputs ...builtin.Field) *Procedure {
	return &Procedure{
		Name: "apoc.path." + name, Inputs: []builtin.Field{startInput, configInput}, Outputs: outputs, MinArgs: 2,
		shape: slices.Concat(walkShape, []string{"uniqueness", "bfs", "optional"}), operands: walkOperands,
		converts: true, build: build,
	}
}

// taking replaces the map of settings with arguments.
func (p *Procedure) taking(inputs ...builtin.Field) *Procedure {
	p.Inputs = append([]builtin.Field{startInput}, inputs...)
	p.MinArgs = len(p.Inputs)
	return p
}

var uniquenessModes = map[string]ir.Uniqueness{
	"NONE":                {},
	"NODE_PATH":           ir.Simple,
	"NODE_LEVEL":          {Of: ir.Nodes, Within: ir.PerLevel},
	"NODE_GLOBAL":         nodeGlobal,
	"NODE_RECENT":         {Of: ir.Nodes, Within: ir.Recent},
	"RELATIONSHIP_PATH":   ir.Trail,
	"RELATIONSHIP_LEVEL":  {Of: ir.Edges, Within: ir.PerLevel},
	"RELATIONSHIP_GLOBAL": {Of: ir.Edges, Within: ir.Global},
	"RELATIONSHIP_RECENT": {Of: ir.Edges, Within: ir.Recent},
}

var nodeGlobal = ir.Uniqueness{Of: ir.Nodes, Within: ir.Global}

func (c *call) uniqueness() ir.Uniqueness {
	name := c.setting("uniqueness", value.String("RELATIONSHIP_PATH"))
	unique, known := uniquenessModes[strings.ToUpper(name.Str())]
	if !known {
		c.fail("uniqueness", "must be one of %s, not %.60s", strings.Join(slices.Sorted(maps.Keys(uniquenessModes)), ", "), name)
	}
	return unique
}

func expandConfig(c *call) {
	p := c.expansion(c.uniqueness())
	p.Path = c.yields[0]
	c.give(p)
}

func spanningTree(c *call) {
	p := c.tree()
	p.Path = c.yields[0]
	c.give(p)
}

func subgraphNodes(c *call) {
	p := c.tree()
	p.Last().Node = c.yields[0]
	c.give(p)
}

// tree is the expansion that reaches each node once.
func (c *call) tree() *ir.Path {
	if least := c.integer("minLevel", 0); least != 0 && least != 1 {
		c.fail("minLevel", "must be 0 or 1, not %d", least)
	}
	return c.expansion(nodeGlobal)
}

func (c *call) give(p *ir.Path) {
	if c.flag("optional", false) {
		c.block = append(c.block, &ir.Optional{Span: c.span, Body: ir.Block{p}})
	} else {
		c.block = append(c.block, p)
	}
}

// noLimit is how APOC writes that a level or a limit is absent.
const noLimit = -1

func (c *call) expansion(unique ir.Uniqueness) *ir.Path {
	leadIn, filterStart := !c.flag("beginSequenceAtStart", true), c.flag("filterStartNode", false)
	relationships, labels := splitSteps(c.text("relationshipFilter")), splitSteps(c.text("labelFilter"))
	if sequence := c.text("sequence"); strings.TrimSpace(sequence) != "" {
		relationships, labels = splitSequence(sequence, leadIn)
	}
	steps := parseRelationshipFilter(relationships)
	least, most := c.levels("minLevel", "maxLevel", func(level int64) bool { return level == noLimit })
	s := c.newSearch(c.starts(unique.Of == ir.Nodes && unique.Within != ir.PerPath), steps, least, most)
	s.judges = []judge{labelFilter{steps: parseLabelFilter(labels), skipsStart: leadIn, filterStart: filterStart}, c.nodeLists(filterStart)}
	s.waitsFor = least
	return s.walk(unique, leadIn, c.flag("bfs", true))
}

// walk finishes a search with the settings that say how it goes.
func (s *search) walk(unique ir.Uniqueness, leadIn, breadthFirst bool) *ir.Path {
	if leadIn && len(s.path.Last().Steps) > 1 {
		s.path.Last().Lead = 1
	}
	s.path.Unique, s.path.Order, s.path.Limit = unique, ir.BreadthFirst, s.limit()
	if !breadthFirst {
		s.path.Order = ir.DepthFirst
	}
	if unique.Of == ir.Nothing || unique.Within == ir.PerLevel || unique.Within == ir.Recent {
		s.admit(s.noReturn)
	}
	return s.finish()
}

// levels reads the bounds on hops. Any other negative upper bound than an unbounded one leaves no path.
func (c *call) levels(lower, upper string, unbounded func(int64) bool) (least int64, most ir.Expr) {
	least, bound := c.integer(lower, 0), c.integer(upper, noLimit)
	switch {
	case unbounded(bound):
		return least, nil
	case bound < 0:
		return 1, ir.Int(0)
	default:
		return least, ir.Int(bound)
	}
}

// noReturn forbids going straight back over the edge just used.
func (s *search) noReturn() ir.Expr {
	previous := func() ir.Expr { return s.path.Walk(ir.WalkEdge, 1) }
	return or(&ir.IsNull{Span: s.span, Of: previous()}, s.compare(s.path.Walk(ir.WalkEdge, 0), ir.Ne, previous()))
}

func (c *call) limit() ir.Expr {
	if c.varies("limit") {
		return c.computedLimit()
	}
	limit := c.integer("limit", noLimit)
	if limit < noLimit {
		c.fail("limit", "must be -1 or more, not %d", limit)
	}
	if limit < 0 {
		return nil
	}
	return ir.Int(limit)
}

// computedLimit converts and checks at run time what limit does at once for a constant.
func (c *call) computedLimit() ir.Expr {
	text := func(s string) ir.Expr { return &ir.Const{Span: c.span, Value: value.String(s)} }
	given := c.bind(c.settings["limit"])
	limit := c.bind(c.apply(conversions[value.IntKind], given))
	fits := func() ir.Expr {
		return or(truth(c.converts), c.compare(c.apply("kind", given), ir.Eq, text(value.IntKind.String())))
	}
	return c.bind(&ir.Case{
		Span: c.span,
		Arms: []ir.Arm{
			{When: and(fits(), c.compare(limit, ir.Ge, ir.Int(0))), Then: limit},
			{When: or(&ir.IsNull{Span: c.span, Of: given}, and(fits(), c.compare(limit, ir.Eq, ir.Int(noLimit)))), Then: ir.Int(math.MaxInt64)},
		},
		Else: c.apply("fail", text(string(diag.ArgumentError)), text(c.Name+": limit must be an integer of -1 or more")),
	})
}
