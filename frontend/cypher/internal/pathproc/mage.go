package pathproc

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

var mageProcedures = []*Procedure{
	mage("expand", mageExpand, field("result", kinds.Path)).taking(
		field("relationshipFilter", kinds.List), field("labelFilter", kinds.List),
		field("minHops", kinds.Int), field("maxHops", kinds.Int)),
	mage("expand_config", mageExpandConfig, field("result", kinds.Path)).shapedBy("uniqueness", "bfs"),
	mage("subgraph_nodes", mageSubgraphNodes, field("nodes", kinds.Node)),
	mage("subgraph_all", func(c *call) { c.subgraph(c.reach()) }, field("nodes", kinds.List), field("rels", kinds.List)),
	{
		Name: "path.create", MinArgs: 1, operands: []string{startInput.Name, "rel"}, build: mageCreate,
		Inputs:  []builtin.Field{field(startInput.Name, kinds.Node), configInput},
		Outputs: []builtin.Field{pathOutput},
	},
}

func mage(name string, build func(*call), outputs ...builtin.Field) *Procedure {
	return &Procedure{
		Name: "path." + name, Inputs: []builtin.Field{startInput, configInput}, Outputs: outputs, MinArgs: 1,
		shape: slices.Concat(walkShape, []string{"minHops", "maxHops"}), operands: walkOperands, build: build,
	}
}

// shapedBy adds settings that must be constants.
func (p *Procedure) shapedBy(names ...string) *Procedure {
	p.shape = append(p.shape, names...)
	return p
}

func mageCreate(c *call) {
	edges := c.apply(ir.FuncCoalesce, c.operand("rel"), &ir.List{Span: c.span})
	c.define(0, c.apply("path.follow", c.operand(startInput.Name), edges))
}

func mageExpand(c *call) {
	least, most := c.levels("minHops", "maxHops", func(int64) bool { return false })
	s := c.mageSearch(max(1, least), most, labelFilter{})
	s.path.Unique, s.path.Path = ir.Trail, c.yields[0]
	c.block = append(c.block, s.finish())
}

// mageExpandConfig came after the module moved towards APOC, and has APOC's defaults.
func mageExpandConfig(c *call) {
	least, most := c.hops(func(hops int64) bool { return hops == noLimit })
	leadIn := !c.flag("beginSequenceAtStart", true)
	s := c.mageSearch(least, most, labelFilter{skipsStart: leadIn, filterStart: c.flag("filterStartNode", false)})
	s.waitsFor, s.path.Path = least, c.yields[0]
	c.block = append(c.block, s.walk(c.uniqueness(), leadIn, c.flag("bfs", true)))
}

func mageSubgraphNodes(c *call) {
	p := c.reach()
	p.Last().Node = c.yields[0]
	c.block = append(c.block, p)
}

// reach is the search that visits each node once.
func (c *call) reach() *ir.Path {
	least, most := c.hops(func(hops int64) bool { return hops < 0 })
	leadIn := !c.flag("beginSequenceAtStart", true)
	labels := labelFilter{skipsStart: leadIn, filterStart: c.flag("filterStartNode", true), spareStart: true}
	return c.mageSearch(least, most, labels).walk(nodeGlobal, leadIn, true)
}

// hops is levels for bounds that have two names.
func (c *call) hops(unbounded func(int64) bool) (least int64, most ir.Expr) {
	either := func(name, alias string) string {
		if c.isEmpty(alias) {
			return name
		}
		if !c.isEmpty(name) {
			c.fail(alias, "is another name for %s: give only one", name)
		}
		return alias
	}
	return c.levels(either("minHops", "minLevel"), either("maxHops", "maxLevel"), unbounded)
}

// mageSearch reads the filters, and gives labels its steps.
func (c *call) mageSearch(least int64, most ir.Expr, labels labelFilter) *search {
	arcEntries, labelEntries := c.mageSteps("relationshipFilter"), c.mageSteps("labelFilter")
	if sequence := c.text("sequence"); strings.TrimSpace(sequence) != "" {
		arcTexts, labelTexts := splitSequence(sequence, labels.skipsStart)
		arcEntries, labelEntries = splitEntries(arcTexts), splitEntries(labelTexts)
	}
	labels.steps = make([]labelStep, len(labelEntries))
	for i, entries := range labelEntries {
		for _, entry := range entries {
			labels.steps[i].add(entry, parseMageLabel)
		}
	}
	s := c.newSearch(c.starts(true), make([]ir.Step, len(arcEntries)), least, most)
	for i, entries := range arcEntries {
		plain, mutual := parseMageArcs(entries)
		step := &s.path.Last().Steps[i]
		if step.Arcs = slices.Concat(plain, mutual); len(mutual) > 0 {
			step.Admit = condition(s.crossesOneOf(plain, mutual))
		}
	}
	s.judges = []judge{labels, c.nodeLists(c.flag("filterStartNode", false))}
	return s
}

// mageSteps returns the entries of each step of a filter. A list is one step, and a string is cut as APOC's is.
func (c *call) mageSteps(name string) [][]string {
	if text, _ := constant(c.settings[name]); text.Kind() == value.StringKind {
		return splitEntries(splitSteps(text.Str()))
	}
	return [][]string{c.texts(name)}
}

// splitEntries gives at least one step.
func splitEntries(steps []string) [][]string {
	entries := make([][]string, max(1, len(steps)))
	for i, step := range steps {
		entries[i] = slices.DeleteFunc(split(step, '|'), func(entry string) bool { return entry == "" })
	}
	return entries
}

func parseMageLabel(label string) labelSet {
	if label == "*" {
		return nil
	}
	return labelSet{label}
}

// parseMageArcs sets apart the entries written <T>, which need an edge each way.
func parseMageArcs(entries []string) (plain, mutual []ir.Arc) {
	if len(entries) == 0 {
		return []ir.Arc{{Direction: ir.Both}}, nil
	}
	for _, entry := range entries {
		if arc := parseArc(entry); strings.HasPrefix(entry, "<") && strings.HasSuffix(entry, ">") {
			mutual = append(mutual, ir.Arc{Type: arc.Type, Direction: ir.Out})
		} else {
			plain = append(plain, arc)
		}
	}
	return plain, mutual
}

// crossesOneOf holds if the step fits a plain arc, or a mutual one that an edge answers.
func (s *search) crossesOneOf(plain, mutual []ir.Arc) ir.Expr {
	var alternatives []ir.Expr
	for _, arc := range plain {
		alternatives = append(alternatives, s.crosses(arc))
	}
	for _, arc := range mutual {
		back := s.oneHop(s.path.Walk(ir.WalkNode, 0), outgoing(arc.Type))
		back.To = s.path.Walk(ir.WalkNode, 1)
		alternatives = append(alternatives, and(s.crosses(arc), &ir.Exists{Span: s.span, Body: ir.Block{back}}))
	}
	return or(alternatives...)
}

func (s *search) crosses(arc ir.Arc) ir.Expr {
	edge := func() ir.Expr { return s.path.Walk(ir.WalkEdge, 0) }
	leaves := func(back int) ir.Expr {
		return s.compare(s.apply("startNode", edge()), ir.Eq, s.path.Walk(ir.WalkNode, back))
	}
	return and(
		or(truth(arc.Type == ""), &ir.HasLabel{Span: s.span, Of: edge(), Label: arc.Type}),
		or(truth(arc.Direction != ir.Out), leaves(1)),
		or(truth(arc.Direction != ir.In), leaves(0)),
	)
}
