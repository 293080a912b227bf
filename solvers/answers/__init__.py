"""What the door takes and gives: requests, drafts of plans, results and progress."""
