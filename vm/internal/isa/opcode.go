package isa

// Opcode says what an instruction does. To add one, list it here and in Opcodes, give it a case
// in interp/run.go, and emit it from codegen.
type Opcode uint8

// Each comment gives the effect in one notation. rA is the register that operand A names, nB the name and
// fB the Call that operand B names. A bare letter is a number, and "with X" means that X is 1. Unless it says
// goto or return, control goes on to the next instruction.
const (
	// Control.

	OpHalt          Opcode = iota // stop
	OpYield                       // suspend, with a row in the column registers
	OpJump                        // goto To
	OpSetResume                   // rA = the address To
	OpResume                      // goto the address in rA
	OpUnlessTrue                  // if rA is not true, goto To; fail if it is no truth value
	OpUnlessCompare               // if (rB X rC) is not true, goto To
	OpIfNull                      // if rA is null, goto To
	OpIfNotNull                   // if rA is not null, goto To
	OpNatural                     // rA = rB; fail unless it is an integer >= 0; with X, null counts as infinite
	OpCountDown                   // if rA > 0, subtract 1 from it and goto To

	// Expressions.

	OpMove     // rA = rB
	OpProperty // rA = the property nC of rB
	OpHasLabel // rA = whether rB has the label nC
	OpCompare  // rA = rB X rC
	OpAnd      // rA = rA and rB; if that is false, goto To
	OpOr       // rA = rA or rB; if that is true, goto To
	OpNot      // rA = not rB
	OpIsNull   // rA = whether rB is null
	OpCall     // rA = the function of fB applied to its operands
	OpAdd      // as OpCall, with a short cut for the sum of two integers
	OpSubtract // as OpCall, with a short cut for the difference of two integers
	OpIn       // as OpCall for ir.FuncIn, through a hash set if the list stays the same
	OpMakeList // rA = the list of the operands of fB
	OpMakeMap  // rA = the map from the keys of fB to its operands
	OpMask     // rA = the operand of fB, seen through its view
	OpDegree   // rA = the number of edges of rB that fit link C; unless rTo is absent, only those to rTo

	// Loops.

	OpIterate      // loop A = the items of rB; if rB is null, goto To; with X, any other value is its own only item
	OpIterateRange // loop A = the range of fB, without building it; if an operand is no integer, goto To
	OpNextItem     // rA = the next item of loop B; if there is none, goto To
	OpScan         // loop A = the nodes with the label nB
	OpLookup       // loop A = the nodes with the label nB that the ir.Lookup X finds for rC, by the property nTo
	OpNextNode     // rA = the next node of loop B; if there is none, goto To
	OpInvoke       // loop A = the rows of the procedure or deferred program fB
	OpNextCall     // the results of fB = the next row of loop A; if there is none, goto To
	OpCollectBegin // empty collector A
	OpCollect      // add rB to collector A
	OpCollectEnd   // rA = the list in collector B

	// Grouping, sorting and writing.

	OpTableBegin   // empty table A
	OpDistinct     // add the keys to table A; if they were there, goto To
	OpGroup        // make the group of the keys the current one of table A
	OpAccumulate   // add a row to aggregate B of the current group of table A
	OpAwaitHelpers // wait for the helpers, and merge their groups into table A
	OpNextGroup    // load the next group of table A; if there is none, goto To
	OpIfBuilt      // if table A was filled for the same operands of fB, goto To
	OpBuilt        // note that table A has been filled for the operands of fB
	OpProbe        // rA = the aggregate of the group of table C whose keys equal the operands of fB, under the ir.Rules X
	OpBufferBegin  // empty buffer A
	OpBufferAdd    // add a row to buffer A
	OpSort         // sort buffer A
	OpUnlessWanted // if no row whose first key is rB can get into the top of buffer A, goto To
	OpNextRow      // load the next row of buffer A; if there is none, goto To
	OpWrite        // rA = the result of the ir.Action X on the operands of fB
	OpDefine       // edit the catalog by fB

	// The path at the cursor. From here on, A is a search.

	OpBegin           // read the operands of the search; if nothing can match, goto To
	OpIfShort         // if the path, with C more steps, has too few steps to leave group B, goto To
	OpIfFresh         // if the path has taken no step in its group, goto To
	OpIfPhase         // if the next step of group B is its step C, goto To
	OpIfDeeper        // if group B allows two more steps, goto To
	OpIfBackward      // if it is the turn of the search from the end, goto To
	OpUnlessEnd       // if the path is not at the end that the search asks for, goto To
	OpWalk            // rB = the ir.Part X of the path, C steps back
	OpGroupPart       // rB = the GroupPart X of the path's group C
	OpEdgeProp        // rB = the property nC of the path's last edge
	OpAccumulatorInit // accumulator B of a path with no edges = rC
	OpAccumulatorSet  // accumulator B of the path on trial = rC
	OpAccumulatorRead // rB = accumulator C of the path, X steps back

	// Neighbour lists.

	OpOpen         // select all of the framed node's next list for step B; if there is none, return
	OpKeepEdgeProp // keep the neighbours where (edge.nB X rC); if none is left, goto To
	OpKeepNodeProp // keep the neighbours where (node.nB X rC); if none is left, goto To
	OpKeepEdge     // keep the neighbours where (edge X rC); if none is left, goto To
	OpKeepNode     // keep the neighbours where (node X rC); if none is left, goto To
	OpKeepLabel    // keep the neighbours with the label nB; if none is left, goto To
	OpKeepLinked   // keep the neighbours to which an edge of rC fits link B; with X, the others; if none is left, goto To
	OpTry          // put the next selected neighbour on trial; if there is none, goto To; with X, helpers may share the loop
	OpKeep         // mark the neighbour on trial
	OpKept         // keep the marked neighbours; if none is left, goto To
	OpFold         // add the selection to the aggregates of fold B

	// Columns. cB is the column that operand B names: a value for each selected neighbour.

	OpColumnFill     // cB = rC
	OpColumnRead     // cB = the ir.Part X of the path, C steps back; To is the index of an accumulator
	OpColumnEdgeProp // cB = edge.nC
	OpColumnProperty // cB = the property nTo of cC
	OpColumnHasLabel // cB = whether cC has the label nTo
	OpColumnCompare  // cB = cC X cTo
	OpColumnConnect  // cB = cC and cTo; with X, cC or cTo
	OpColumnNot      // cB = not cC
	OpColumnIsNull   // cB = whether cC is null
	OpColumnCall     // cB = the function of fC applied to its operands, which are columns
	OpColumnIn       // cB = whether cC is in the list that is the second operand of fTo
	OpColumnDegree   // cB = as OpDegree by link To, for the operands of fC, which are columns; with X, from its Fixed register
	OpColumnProbe    // cB = as OpProbe of table To, for the operands of fC, which are columns
	OpColumnWhen     // split the selection as branch B, and select where cC meets the Branching X; if that is nowhere, goto To
	OpColumnElse     // select the rest of branch B; if there is none, goto To
	OpColumnMerge    // select all of the branch of number B again; cB = cC in its first part, and cTo in the rest
	OpColumnBegin    // empty cB if there is one, and go back to before the first selected neighbour
	OpColumnSet      // cB = rC, for the neighbour on trial
	OpKeepTrue       // keep the neighbours where cC is true, or with X where it is not 0; if none is left, goto To

	// The tree search.

	OpTreeBegin  // start the driver; if the selector wants no path, goto To
	OpVisit      // frame the next start, or the best path of the agenda, and goto its group; if there is none, goto To
	OpEnter      // frame the path for its next group, to return to To
	OpPop        // return
	OpExtend     // if group B allows no more steps, return
	OpDepart     // if another path has left this node already, return
	OpSelect     // if the selector does not keep the path, goto To
	OpOpenToEnd  // as OpOpen in group C, but a last step may see only the edges to the known end
	OpKeepUnique // keep the neighbours that the path has not used; if none is left, goto To
	OpWeigh      // add rB to the cost of the path; with X, it is the cost of the start and may be null
	OpAccept     // add the neighbour on trial to the path, in group B; if another path has used it up, goto To
	OpDescend    // as OpAccept, then frame the path, to return to To, and goto C
	OpEnqueue    // as OpAccept, then put the path on the agenda and goto To

	// The guide.

	OpGuideBegin // start a BFS from the known end
	OpGuideLevel // record the distances of its last level; if that is far enough, goto To
	OpKeepNear   // keep the neighbours from which group B can reach the end in time; if none is left, goto To

	// Breadth-first search.

	OpBFSBegin    // start a side from the starts, and one from the known end
	OpBFSLevel    // select the last level; if it is empty or nearer than the least length, goto To
	OpBFSTurn     // begin the next level of the cheaper side; if there is none, or the sides have met, goto To
	OpBFSFrontier // frame the next node of the frontier, for step B; if there is none, goto To
	OpBFSGrow     // add the selection to the level
	OpBFSExpand   // fill the whole level by step B, which has no conditions
	OpBFSReached  // turn to the next selected node of the level; if there is none, goto To
	OpBFSPath     // load the next shortest path to that node, or to the known end; if there is none, goto To

	// Dijkstra's search.

	OpDijkstraBegin     // start a side from the start, and one from the known end
	OpDijkstraSettle    // frame the cheapest open node; if there is none, or no cheaper meeting is possible, goto To
	OpDijkstraWeighList // weigh the selection by edge.nB
	OpDijkstraWeigh     // weigh the neighbour on trial as rB
	OpDijkstraRelax     // relax the selected edges at those weights
	OpDijkstraRun       // settle and relax by edge.nB, to the known end or for a batch of nodes; select those; if there are none, goto To
	OpDijkstraNext      // take the next selected node as the settled one; if there is none, goto To
	OpDijkstraGuide     // keep the costs from the end as estimates; if the sides did not meet, goto To
	OpDijkstraPath      // load the path to the settled node, or to the known end; if there is none, goto To

	// The state search. It has a batch of paths in hand, all at one position of the pattern.

	OpStatesBegin   // start the driver, with a path for each start
	OpStatesNext    // take the next batch in hand, and goto its group; if there are results to give, or no batch, goto To
	OpStatesExtend  // select the paths in hand that group B allows another step; if there are none, goto To
	OpStatesExpand  // select the next edges by which step B leaves those paths; if there are none, goto To
	OpStatesOffer   // add a path for each selected edge unless its state is taken, from the columns of the StateSpec
	OpStatesLeave   // select the paths in hand that may leave group B; if there are none, goto To
	OpStatesEnter   // take the selected paths in hand for the next group
	OpStatesAccept  // make the selected paths results
	OpStatesResults // select the next results; if there are none yet, goto C; if there are no more, goto To
	OpStatesResult  // load the end and the totals of the next selected result; if there is none, goto To
	OpStatesTrace   // load the whole path of that result

	// The sweep.
	OpSweepNodes // select the next nodes of loop B; if there are none, goto To
	OpSweepEdges // select the next edges by which step B leaves the selected nodes; if there are none, goto To

	// Profiling.

	OpClock    // charge the time from now on to operator A
	OpCountRow // count a row of operator A; with X, one for each selected neighbour of search B
	OpAdmitted // count an admitted edge of search A; with X, the whole selection

	opcodeCount
)

// Opcodes gives each opcode's mnemonic, and a letter for each of the operands A, B, C and To:
// r register, c column, n name, f call, F call on columns, l link, s search, # number, > address, - unused.
var Opcodes = [opcodeCount]struct{ Mnemonic, Operands string }{
	OpHalt:          {"halt", "----"},
	OpYield:         {"yield", "----"},
	OpJump:          {"jump", "--->"},
	OpSetResume:     {"resume.set", "r-->"},
	OpResume:        {"resume", "r---"},
	OpUnlessTrue:    {"unless", "r-->"},
	OpUnlessCompare: {"unless.compare", "-rr>"},
	OpIfNull:        {"if.null", "r-->"},
	OpIfNotNull:     {"unless.null", "r-->"},
	OpNatural:       {"natural", "rr--"},
	OpCountDown:     {"countdown", "r-->"},

	OpMove:     {"move", "rr--"},
	OpProperty: {"property", "rrn-"},
	OpHasLabel: {"haslabel", "rrn-"},
	OpCompare:  {"compare", "rrr-"},
	OpAnd:      {"and", "rr->"},
	OpOr:       {"or", "rr->"},
	OpNot:      {"not", "rr--"},
	OpIsNull:   {"isnull", "rr--"},
	OpCall:     {"call", "rf--"},
	OpAdd:      {"add", "rf--"},
	OpSubtract: {"subtract", "rf--"},
	OpIn:       {"in", "rf--"},
	OpMakeList: {"list", "rf--"},
	OpMakeMap:  {"map", "rf--"},
	OpMask:     {"mask", "rf--"},
	OpDegree:   {"degree", "rrlr"},

	OpIterate:      {"items", "#r->"},
	OpIterateRange: {"items.range", "#f->"},
	OpNextItem:     {"items.next", "r#->"},
	OpScan:         {"nodes", "#n--"},
	OpLookup:       {"nodes.lookup", "#nrn"},
	OpNextNode:     {"nodes.next", "r#->"},
	OpInvoke:       {"invoke", "#f--"},
	OpNextCall:     {"invoke.next", "#-->"},
	OpCollectBegin: {"collect.begin", "#---"},
	OpCollect:      {"collect", "#r--"},
	OpCollectEnd:   {"collect.end", "r#--"},

	OpTableBegin:   {"table.begin", "#---"},
	OpDistinct:     {"table.distinct", "#-->"},
	OpGroup:        {"table.group", "#---"},
	OpAccumulate:   {"table.add", "##--"},
	OpAwaitHelpers: {"table.await", "#---"},
	OpNextGroup:    {"table.next", "#-->"},
	OpIfBuilt:      {"table.if.built", "#f->"},
	OpBuilt:        {"table.built", "#f--"},
	OpProbe:        {"table.probe", "rf#-"},
	OpBufferBegin:  {"buffer.begin", "#---"},
	OpBufferAdd:    {"buffer.add", "#---"},
	OpSort:         {"buffer.sort", "#---"},
	OpUnlessWanted: {"buffer.wanted", "#r->"},
	OpNextRow:      {"buffer.next", "#-->"},
	OpWrite:        {"write", "rf--"},
	OpDefine:       {"define", "-f--"},

	OpBegin:           {"search.begin", "s-->"},
	OpIfShort:         {"if.short", "s##>"},
	OpIfFresh:         {"if.fresh", "s-->"},
	OpIfPhase:         {"if.phase", "s##>"},
	OpIfDeeper:        {"if.deeper", "s#->"},
	OpIfBackward:      {"if.backward", "s-->"},
	OpUnlessEnd:       {"unless.end", "s-->"},
	OpWalk:            {"path.read", "sr#-"},
	OpGroupPart:       {"group.read", "sr#-"},
	OpEdgeProp:        {"edge.prop", "srn-"},
	OpAccumulatorInit: {"acc.init", "s#r-"},
	OpAccumulatorSet:  {"acc.set", "s#r-"},
	OpAccumulatorRead: {"acc.read", "sr#-"},

	OpOpen:         {"list.open", "s#--"},
	OpKeepEdgeProp: {"keep.edge.prop", "snr>"},
	OpKeepNodeProp: {"keep.node.prop", "snr>"},
	OpKeepEdge:     {"keep.edge", "s-r>"},
	OpKeepNode:     {"keep.node", "s-r>"},
	OpKeepLabel:    {"keep.label", "sn->"},
	OpKeepLinked:   {"keep.linked", "slr>"},
	OpTry:          {"list.try", "s-->"},
	OpKeep:         {"list.keep", "s---"},
	OpKept:         {"list.kept", "s-->"},
	OpFold:         {"list.fold", "s#--"},

	OpColumnFill:     {"column.fill", "scr-"},
	OpColumnRead:     {"column.read", "sc##"},
	OpColumnEdgeProp: {"column.edge.prop", "scn-"},
	OpColumnProperty: {"column.property", "sccn"},
	OpColumnHasLabel: {"column.haslabel", "sccn"},
	OpColumnCompare:  {"column.compare", "sccc"},
	OpColumnConnect:  {"column.connect", "sccc"},
	OpColumnNot:      {"column.not", "scc-"},
	OpColumnIsNull:   {"column.isnull", "scc-"},
	OpColumnCall:     {"column.call", "scF-"},
	OpColumnIn:       {"column.in", "sccf"},
	OpColumnDegree:   {"column.degree", "scFl"},
	OpColumnProbe:    {"column.probe", "scF#"},
	OpColumnWhen:     {"column.when", "s#c>"},
	OpColumnElse:     {"column.else", "s#->"},
	OpColumnMerge:    {"column.merge", "sccc"},
	OpColumnBegin:    {"column.begin", "sc--"},
	OpColumnSet:      {"column.set", "scr-"},
	OpKeepTrue:       {"keep.true", "s-c>"},

	OpTreeBegin:  {"tree.begin", "s-->"},
	OpVisit:      {"tree.visit", "s-->"},
	OpEnter:      {"frame.push", "s-->"},
	OpPop:        {"frame.pop", "s---"},
	OpExtend:     {"path.extend", "s#--"},
	OpDepart:     {"path.depart", "s---"},
	OpSelect:     {"path.select", "s-->"},
	OpOpenToEnd:  {"list.open.end", "s##-"},
	OpKeepUnique: {"keep.unique", "s-->"},
	OpWeigh:      {"path.weigh", "sr--"},
	OpAccept:     {"path.accept", "s#->"},
	OpDescend:    {"path.descend", "s#>>"},
	OpEnqueue:    {"path.enqueue", "s#->"},

	OpGuideBegin: {"guide.begin", "s---"},
	OpGuideLevel: {"guide.level", "s-->"},
	OpKeepNear:   {"keep.near", "s#->"},

	OpBFSBegin:    {"bfs.begin", "s---"},
	OpBFSLevel:    {"bfs.level", "s-->"},
	OpBFSTurn:     {"bfs.turn", "s-->"},
	OpBFSFrontier: {"bfs.frontier", "s#->"},
	OpBFSGrow:     {"bfs.grow", "s---"},
	OpBFSExpand:   {"bfs.expand", "s#--"},
	OpBFSReached:  {"bfs.reached", "s-->"},
	OpBFSPath:     {"bfs.path", "s-->"},

	OpDijkstraBegin:     {"dijkstra.begin", "s---"},
	OpDijkstraSettle:    {"dijkstra.settle", "s-->"},
	OpDijkstraWeighList: {"dijkstra.weights", "sn--"},
	OpDijkstraWeigh:     {"dijkstra.weight", "sr--"},
	OpDijkstraRelax:     {"dijkstra.relax", "s---"},
	OpDijkstraRun:       {"dijkstra.run", "sn->"},
	OpDijkstraNext:      {"dijkstra.next", "s-->"},
	OpDijkstraGuide:     {"dijkstra.guide", "s-->"},
	OpDijkstraPath:      {"dijkstra.path", "s-->"},

	OpStatesBegin:   {"states.begin", "s---"},
	OpStatesNext:    {"states.next", "s-->"},
	OpStatesExtend:  {"states.extend", "s#->"},
	OpStatesExpand:  {"states.expand", "s#->"},
	OpStatesOffer:   {"states.offer", "s---"},
	OpStatesLeave:   {"states.leave", "s#->"},
	OpStatesEnter:   {"states.enter", "s---"},
	OpStatesAccept:  {"states.accept", "s---"},
	OpStatesResults: {"states.results", "s->>"},
	OpStatesTrace:   {"states.trace", "s---"},
	OpStatesResult:  {"states.result", "s-->"},

	OpSweepNodes: {"sweep.nodes", "s#->"},
	OpSweepEdges: {"sweep.edges", "s#->"},

	OpClock:    {"profile.clock", "#---"},
	OpCountRow: {"profile.row", "#---"},
	OpAdmitted: {"profile.edges", "s---"},
}
