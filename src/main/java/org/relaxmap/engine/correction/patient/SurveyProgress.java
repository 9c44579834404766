package org.relaxmap.engine.correction.patient;

import java.util.function.DoubleConsumer;
import java.util.function.ObjDoubleConsumer;

/** Adds up a survey's work, and reports it as a share of a still head's. A mishap takes that beyond 1. */
final class SurveyProgress implements DoubleConsumer {
    private final double usualCost;
    private final ObjDoubleConsumer<String> progress;
    private String stage = "surveying";
    private double spent;

    SurveyProgress(double usualCost, ObjDoubleConsumer<String> progress) {
        this.usualCost = usualCost;
        this.progress = progress;
    }

    @Override
    public void accept(double cost) {
        spent += cost;
        progress.accept(stage, spent / usualCost);
    }

    void beginCorrecting() {
        accept(0);
        stage = "correcting";
    }
}
