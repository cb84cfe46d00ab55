package vm

// instr is one instruction. What a, b, c and x mean depends on op; to is always an address.
type instr struct {
	op          opcode
	x           uint8
	a, b, c, to int32
}

// reg is the number of a register.
type reg = int32

const noReg reg = -1

type opcode uint8

// In the pictures A, B and C are registers, and an arrow is the jump to the address to.
const (
	opHalt  opcode = iota // stop
	opYield               // suspend, with a row in the column registers

	opJump          // →
	opSetResume     // A = the address to
	opResume        // jump to the address in A
	opUnlessTrue    // → unless A is true; fail if it is no truth value
	opUnlessCompare // → unless B x C is true
	opIfNull        // → if A is null
	opIfNotNull     // → unless A is null
	opNatural       // A = B, which must be an integer ≥ 0; if x, null is infinite
	opCountDown     // if A > 0: A--, →

	opMove     // A = B
	opProperty // A = B.names[c]
	opHasLabel // A = B:names[c]
	opCompare  // A = B x C
	opAnd      // A = A and B; → if that is false
	opOr       // A = A or B; → if that is true
	opNot      // A = not B
	opIsNull   // A = B is null
	opCall     // A = calls[b]
	opAdd      // the same, with a short cut for two integers
	opSubtract // likewise
	opMakeList // A = the list of calls[b]'s operands
	opMakeMap  // A = the map of them
	opMask     // A = the operand of calls[b] through its view

	opIterate      // loop a = the items of B; → if B is null. If x, any value is a list
	opIterateRange // loop a = the range calls[b], not built; → unless its operands are plain
	opNextItem     // A = the next item of loop b, or →
	opScan         // loop a = the nodes with the label names[b]
	opLookup       // loop a = those of them that lookup x finds for C, by the property names[to]
	opNextNode     // A = the next node of loop b, or →
	opInvoke       // loop a = the rows of the procedure or deferred program calls[b]
	opNextCall     // the results of calls[b] = the next row of loop a, or →
	opCollectBegin // empty collector a
	opCollect      // add B to collector a
	opCollectEnd   // A = the list in collector b

	opTableBegin  // empty table a
	opDistinct    // add the keys to table a; → if they were there
	opGroup       // make the keys' group the current one of table a
	opAccumulate  // add a row to aggregate b of the current group
	opJoin        // wait for the helpers, and merge their groups into table a
	opNextGroup   // load the next group of table a, or →
	opBufferBegin // empty buffer a
	opBufferAdd   // add a row to buffer a
	opSort        // sort buffer a
	opNextRow     // load the next row of buffer a, or →
	opWrite       // A = the result of the action x on calls[b]
	opDefine      // edit the catalog by calls[b]

	// In all that follow, a is a search.

	opBegin     // read the search's operands; → if nothing can match
	opVisit     // frame the next start, or the best entry of the agenda, and go to its group; or →
	opEnter     // push a frame at the cursor, for the next group, that returns to →
	opIfShort   // → unless the path, with c more steps, may leave group b
	opIfFresh   // → if the path has taken no step in its group
	opIfPhase   // → if group b is at its step c
	opIfDeeper  // → if group b allows a step after the next
	opExtend    // pop the frame unless group b allows another step
	opDepart    // pop the frame unless the path is the first to leave its node
	opPop       // pop the frame
	opUnlessEnd // → unless the path is at the search's end
	opSelect    // → unless the selector keeps the path
	opWalk      // B = part x of the path, c steps back
	opGroupPart // B = part x of the path's group c
	opEdgeProp  // B = names[c] of the last edge of the path

	opOpen         // select all of the node's next list for step b, or pop the frame
	opOpenToEnd    // the same in group c, but a last step may see only the edges to the end
	opKeepNear     // keep the neighbours from which group b can reach the end in time; → if none
	opKeepUnique   // keep those that the path has not used; → if none
	opKeepEdgeProp // keep those where edge.names[b] x C; → if none
	opKeepNodeProp // keep those where node.names[b] x C; → if none
	opKeepEdge     // keep those where edge x C; → if none
	opKeepNode     // keep those where node x C; → if none
	opKeepLabel    // keep those where node:names[b]; → if none
	opTry          // move the cursor to the next selected neighbour, or →. If x, the loop can be shared out
	opKeep         // keep the neighbour being tried
	opKept         // select those that were kept; → if none
	opWeigh        // add B to the cost of the path; if x, it is the start's and may be null
	opAccept       // add the neighbour being tried to the path, in group b; → if it is marked already
	opDescend      // the same and, if it was not, push a frame that returns to → and jump to c
	opEnqueue      // the same but add it to the agenda, and →
	opFold         // add the selection to the aggregates of folds[b]

	opWaveBegin  // start a wave from the starts and, with a known end, one from there
	opGuideBegin // start a wave from the end, to measure distances
	opGuideLevel // record the distances of its last level; → if that is far enough
	opLevel      // select the wave's last level; → if it is nearer than the least length
	opTurn       // begin the next level of the cheaper wave; → if there is none, or they have met
	opIfBackward // → if it is the turn of the search from the end
	opFrontier   // frame the next node of the level before for step b, or →
	opGrow       // add the selection to the wave
	opSweep      // frontier, open and grow for step b over the whole level
	opReached    // begin the routes to the next selected node of the level, or →
	opNextRoute  // make the next route the path, or →

	opCheapBegin // start a cheapest-first search from each known end
	opSettle     // frame the cheapest open node; → if there is none, or no cheaper meeting
	opWeighList  // weigh the selection by edge.names[b]
	opWeighTried // weigh the neighbour being tried as B
	opRelax      // offer the selection at those weights
	opCheapGuide // keep what was settled from the end as estimates; → if the searches did not meet
	opCheapest   // make the way to the settled node, or to the end, the path; → if there is none

	opClock    // charge the time from now on to operator a
	opCountRow // count a row of operator a; if x, the selection of search b
	opAdmitted // count an admitted edge of search a; if x, the selection

	opcodeCount
)

// opcodes gives each opcode's mnemonic, and a letter for each of the operands a, b, c and to:
// r register, n name, f call, s search, # number, > address, - unused.
var opcodes = [opcodeCount]struct{ mnemonic, operands string }{
	opHalt: {"halt", "----"}, opYield: {"yield", "----"},

	opJump: {"jump", "--->"}, opSetResume: {"resume.set", "r-->"}, opResume: {"resume", "r---"},
	opUnlessTrue: {"unless", "r-->"}, opUnlessCompare: {"unless.compare", "-rr>"},
	opIfNull: {"if.null", "r-->"}, opIfNotNull: {"unless.null", "r-->"},
	opNatural: {"natural", "rr--"}, opCountDown: {"countdown", "r-->"},

	opMove: {"move", "rr--"}, opProperty: {"property", "rrn-"}, opHasLabel: {"haslabel", "rrn-"},
	opCompare: {"compare", "rrr-"}, opAnd: {"and", "rr->"}, opOr: {"or", "rr->"},
	opNot: {"not", "rr--"}, opIsNull: {"isnull", "rr--"},
	opCall: {"call", "rf--"}, opAdd: {"add", "rf--"}, opSubtract: {"subtract", "rf--"},
	opMakeList: {"list", "rf--"}, opMakeMap: {"map", "rf--"}, opMask: {"mask", "rf--"},

	opIterate: {"items", "#r->"}, opIterateRange: {"items.range", "#f->"}, opNextItem: {"items.next", "r#->"},
	opScan: {"nodes", "#n--"}, opLookup: {"nodes.lookup", "#nrn"}, opNextNode: {"nodes.next", "r#->"},
	opInvoke: {"invoke", "#f--"}, opNextCall: {"invoke.next", "#-->"},
	opCollectBegin: {"collect.begin", "#---"}, opCollect: {"collect", "#r--"}, opCollectEnd: {"collect.end", "r#--"},

	opTableBegin: {"table.begin", "#---"}, opDistinct: {"table.distinct", "#-->"}, opGroup: {"table.group", "#---"},
	opAccumulate: {"table.add", "##--"}, opJoin: {"table.join", "#---"}, opNextGroup: {"table.next", "#-->"},
	opBufferBegin: {"buffer.begin", "#---"}, opBufferAdd: {"buffer.add", "#---"},
	opSort: {"buffer.sort", "#---"}, opNextRow: {"buffer.next", "#-->"},
	opWrite: {"write", "rf--"}, opDefine: {"define", "-f--"},

	opBegin: {"search.begin", "s-->"}, opVisit: {"search.visit", "s-->"}, opEnter: {"frame.push", "s-->"},
	opIfShort: {"if.short", "s##>"}, opIfFresh: {"if.fresh", "s-->"}, opIfPhase: {"if.phase", "s##>"},
	opIfDeeper: {"if.deeper", "s#->"}, opExtend: {"path.extend", "s#--"}, opDepart: {"path.depart", "s---"},
	opPop: {"frame.pop", "s---"}, opUnlessEnd: {"unless.end", "s-->"}, opSelect: {"path.select", "s-->"},
	opWalk: {"path.read", "sr#-"}, opGroupPart: {"group.read", "sr#-"}, opEdgeProp: {"edge.prop", "srn-"},

	opOpen: {"list.open", "s#--"}, opOpenToEnd: {"list.open.end", "s##-"},
	opKeepNear: {"keep.near", "s#->"}, opKeepUnique: {"keep.unique", "s-->"},
	opKeepEdgeProp: {"keep.edge.prop", "snr>"}, opKeepNodeProp: {"keep.node.prop", "snr>"},
	opKeepEdge: {"keep.edge", "s-r>"}, opKeepNode: {"keep.node", "s-r>"}, opKeepLabel: {"keep.label", "sn->"},
	opTry: {"list.try", "s-->"}, opKeep: {"list.keep", "s---"}, opKept: {"list.kept", "s-->"},
	opWeigh: {"path.weigh", "sr--"}, opAccept: {"path.accept", "s#->"}, opDescend: {"path.descend", "s#>>"},
	opEnqueue: {"path.enqueue", "s#->"}, opFold: {"list.fold", "s#--"},

	opWaveBegin: {"wave.begin", "s---"}, opGuideBegin: {"guide.begin", "s---"}, opGuideLevel: {"guide.level", "s-->"},
	opLevel: {"wave.level", "s-->"}, opTurn: {"wave.turn", "s-->"}, opIfBackward: {"if.backward", "s-->"},
	opFrontier: {"wave.frontier", "s#->"}, opGrow: {"wave.grow", "s---"}, opSweep: {"wave.sweep", "s#--"},
	opReached: {"wave.reached", "s-->"}, opNextRoute: {"wave.route", "s-->"},

	opCheapBegin: {"cheap.begin", "s---"}, opSettle: {"cheap.settle", "s-->"},
	opWeighList: {"cheap.weigh.all", "sn--"}, opWeighTried: {"cheap.weigh", "sr--"},
	opCheapGuide: {"cheap.guide", "s-->"}, opRelax: {"cheap.relax", "s---"}, opCheapest: {"cheap.path", "s-->"},

	opClock: {"profile.clock", "#---"}, opCountRow: {"profile.row", "#---"}, opAdmitted: {"profile.edges", "s---"},
}
