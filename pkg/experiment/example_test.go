package experiment_test

import (
	"context"
	"fmt"
	"log"

	"example.org/simpack/pkg/experiment"
	"example.org/simpack/pkg/model"
)

const shop = `
params: {clerks: 2}
network:
  door: {type: source, rate: 1.5, to: desk}
  desk: {type: server, servers: clerks, service: exponential(1)}
run: {until: 200, warmup: 20}
measures: {wait: desk.wait.mean}
`

func ExampleReplicate() {
	m, err := model.Parse("shop.yaml", []byte(shop))
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	result, err := experiment.Replicate(context.Background(), m, experiment.Options{Precision: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Values["wait"], "from", result.Replications, "replications")
	// Output: 1.27 ± 0.13 from 166 replications
}

func ExampleSweep() {
	m, err := model.Parse("shop.yaml", []byte(shop))
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	scenarios := experiment.Cross(nil, "clerks", 2, 3, 4)
	results, err := experiment.Sweep(context.Background(), m, scenarios, experiment.Options{Replications: 100})
	if err != nil {
		log.Fatal(err)
	}
	for i, result := range results[1:] {
		fmt.Println(scenarios[i+1]["clerks"], "clerks change the wait by", result.Differences["wait"])
	}
	// Output:
	// 3 clerks change the wait by -1.13 ± 0.16
	// 4 clerks change the wait by -1.25 ± 0.17
}
