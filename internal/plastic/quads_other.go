//go:build !amd64 || purego

package plastic

func (*walk) flowByFours(_, _ int, _ *vector, _ *lostStiffness) (done, flows bool) {
	return false, false
}
