package vm

import "testing"

func TestEveryOpcodeIsDescribedOnce(t *testing.T) {
	seen := map[string]bool{}
	for op, info := range opcodes {
		if info.mnemonic == "" || seen[info.mnemonic] || len(info.operands) != 4 {
			t.Errorf("opcode %d is described as %+v", op, info)
		}
		seen[info.mnemonic] = true
	}
}
