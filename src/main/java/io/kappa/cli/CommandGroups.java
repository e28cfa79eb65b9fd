package io.kappa.cli;

import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists the commands in {@code kappa --help} under the jobs that they do. */
final class CommandGroups implements IHelpSectionRenderer {
    private static final int NAME_COLUMN_WIDTH = 13;

    private record Group(String heading, List<String> commands) {}

    private static final List<Group> GROUPS = List.of(
            new Group("Start here", List.of("demo")),
            new Group("Study a tick file", List.of("calibrate", "score", "convert", "simulate")),
            new Group("Mark and hedge a book", List.of("surface", "replay", "backtest")),
            new Group("Go live", List.of("feed", "run", "broker", "publish", "tail", "reset")),
            new Group("Explore the model", List.of("price", "paper")));

    private CommandGroups() {}

    static CommandLine addTo(CommandLine kappa) {
        kappa.getHelpSectionMap().remove(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING);
        kappa.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, new CommandGroups());
        return kappa;
    }

    @Override
    public String render(Help help) {
        StringBuilder text = new StringBuilder();
        int width = help.commandSpec().usageMessage().width();
        for (Group group : GROUPS) {
            Help.TextTable table = Help.TextTable.forColumns(
                    help.colorScheme(),
                    new Help.Column(NAME_COLUMN_WIDTH, 2, Help.Column.Overflow.SPAN),
                    new Help.Column(width - NAME_COLUMN_WIDTH, 0, Help.Column.Overflow.WRAP));
            for (String name : group.commands()) {
                Help command = Objects.requireNonNull(help.subcommands().get(name), name);
                table.addRowValues(name, command.commandSpec().usageMessage().description()[0]);
            }
            text.append(help.createHeading("%n" + group.heading() + ":%n")).append(table);
        }
        return text.toString();
    }
}
