using System.CommandLine;

return new RootCommand("A US stock exchange that you run yourself, and that says which rule did what.").Parse(args).Invoke();
