package compile

type follower struct{}
