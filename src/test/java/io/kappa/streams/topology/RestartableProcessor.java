package io.kappa.streams.topology;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** kappa's processor, which a test can replace with a new one on the same stores. The test driver has no restart. */
final class RestartableProcessor implements Processor<byte[], byte[], String, byte[]> {
    private final WorkerContext worker;
    private final List<Cancellable> schedules = new ArrayList<>();
    private ProcessorContext<String, byte[]> context;
    private InstrumentProcessor current;
    private boolean isRestartDue;

    RestartableProcessor(WorkerContext worker) {
        this.worker = worker;
    }

    @Override
    @SuppressWarnings("unchecked") // The proxy stands for the context that it wraps.
    public void init(ProcessorContext<String, byte[]> real) {
        context = (ProcessorContext<String, byte[]>) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ProcessorContext.class}, (proxy, method, args) -> {
                    try {
                        Object result = method.invoke(real, args);
                        if (result instanceof Cancellable schedule) {
                            schedules.add(schedule);
                        }
                        return result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
        // A processor can reach its stores only while the driver is calling it.
        real.schedule(Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, nowMillis -> {
            if (isRestartDue) {
                isRestartDue = false;
                close();
                start();
            }
        });
        start();
    }

    private void start() {
        current = new InstrumentProcessor(worker);
        current.init(context);
    }

    /** It happens when the wall clock next moves. */
    void restart() {
        isRestartDue = true;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        current.process(record);
    }

    @Override
    public void close() {
        current.close();
        schedules.forEach(Cancellable::cancel);
    }
}
