package io.kappa.connect;

import java.io.IOException;

/** A source that does what a test says, each time it is connected. */
public record ScriptedSource(boolean canWait, Script script) implements LiveSource {
    public interface Script {
        void play(Intake intake) throws IOException, InterruptedException;
    }

    @Override
    public void read(Intake intake) throws IOException, InterruptedException {
        script.play(intake);
    }

    @Override
    public String name() {
        return "venue";
    }

    @Override
    public void close() {}
}
