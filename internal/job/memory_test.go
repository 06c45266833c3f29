package job

import "testing"

func TestSlurmMemory(t *testing.T) {
	type environment map[string]string
	for _, c := range []struct {
		set  environment
		want int64
	}{
		{nil, unlimited},
		{environment{"SLURM_MEM_PER_NODE": "300", "SLURM_CPUS_ON_NODE": "4"}, 300 << 20},
		{environment{"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4", "SLURM_CPUS_PER_TASK": "2"}, 400 << 20},
		{environment{"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_PER_TASK": "2"}, 200 << 20},
		{environment{"SLURM_MEM_PER_CPU": "100"}, 100 << 20},
		{environment{"SLURM_MEM_PER_NODE": "0", "SLURM_CPUS_ON_NODE": "4"}, unlimited},
		{environment{"SLURM_MEM_PER_NODE": "-5"}, unlimited},
		{environment{"SLURM_MEM_PER_CPU": "99999999999999999999", "SLURM_CPUS_ON_NODE": "4"}, unlimited},
	} {
		if got := slurmMemory(func(name string) string { return c.set[name] }); got != c.want {
			t.Errorf("%v: got %d, want %d", c.set, got, c.want)
		}
	}
}

func TestMemoryIsKnown(t *testing.T) {
	if got := Memory(); got <= 0 || got == unlimited {
		t.Fatalf("got %d", got)
	}
}
