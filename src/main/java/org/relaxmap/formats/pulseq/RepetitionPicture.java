package org.relaxmap.formats.pulseq;

import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.picture.Canvas;
import org.relaxmap.formats.picture.Canvas.Anchor;
import org.relaxmap.formats.pulseq.Block.Adc;
import org.relaxmap.formats.pulseq.Block.Rf;

/** The sequence diagram of one repetition: the pulse, the three gradients on one scale, and the read-outs. */
final class RepetitionPicture {
    private static final int LEFT = 130;
    private static final int PLOT_WIDTH = 1100;
    private static final int GAP = 24;
    private static final int ROW = 110;
    private static final int SWING = 46;
    private static final int TEXT_SIZE = 14;
    private static final List<String> ROWS = List.of("RF", "x (read)", "y (phase)", "z (slab)", "ADC");
    private static final int INK = 0xF0F2F5;
    private static final int GRID = 0x343A46;
    private static final int RF_COLOUR = 0xF5B841;
    private static final int GRADIENT_COLOUR = 0x5CB8F2;
    private static final int ADC_COLOUR = 0x62D08A;

    private final List<Block> blocks;
    private final Canvas canvas;
    private final int top;
    private final double durationUs;

    private RepetitionPicture(List<Block> blocks, int captions) {
        this.blocks = blocks;
        top = GAP * (captions + 1);
        durationUs = blocks.stream().mapToDouble(Block::durationUs).sum();
        canvas = new Canvas(LEFT + PLOT_WIDTH + 2 * GAP, top + ROWS.size() * ROW + 2 * GAP);
    }

    static Canvas draw(List<Block> blocks, List<String> captions) {
        var picture = new RepetitionPicture(blocks, captions.size());
        for (int i = 0; i < captions.size(); i++) {
            picture.canvas.text(captions.get(i), GAP, GAP * (i + 1), Anchor.START, TEXT_SIZE, INK);
        }
        picture.axes();
        picture.pulseAndReadouts();
        List<Function<Block, Trapezoid>> axes = List.of(Block::x, Block::y, Block::z);
        double fullHzPerM = axes.stream().mapToDouble(picture::peakHzPerM).max().orElseThrow();
        for (int axis = 0; axis < axes.size(); axis++) {
            picture.gradients(axis + 1, axes.get(axis), fullHzPerM);
        }
        return picture.canvas;
    }

    private void axes() {
        double decadeUs = Math.pow(10, Math.floor(Math.log10(durationUs / 10)));
        double tickUs = DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * decadeUs)
                .filter(step -> durationUs / step <= 12)
                .findFirst()
                .orElseThrow();
        int bottom = top + ROWS.size() * ROW;
        for (int tick = 0; tick * tickUs <= durationUs; tick++) {
            int x = (int) x(tick * tickUs);
            canvas.fill(x, top, 1, bottom - top, GRID);
            canvas.text(Notes.number(tick * tickUs / 1e3) + " ms", x, bottom + GAP / 2, Anchor.MIDDLE, TEXT_SIZE, INK);
        }
        for (int row = 0; row < ROWS.size(); row++) {
            canvas.fill(LEFT, middle(row), PLOT_WIDTH, 1, GRID);
            canvas.text(ROWS.get(row), GAP, middle(row) - GAP / 2, Anchor.START, TEXT_SIZE, INK);
        }
    }

    private void pulseAndReadouts() {
        double startUs = 0;
        for (Block block : blocks) {
            Rf rf = block.rf();
            if (rf != null) {
                double[] values = rf.shape().real();
                for (int us = 1; us < values.length; us++) {
                    segment(0, startUs + rf.delayUs() + us - 1, values[us - 1], 1, values[us], RF_COLOUR);
                }
                peak(0, 1e3 * rf.peakHz() / Hardware.HZ_PER_MT, " uT");
            }
            Adc adc = block.adc();
            if (adc != null) {
                int from = (int) x(startUs + adc.delayUs());
                int to = (int) x(startUs + adc.sampleUs(adc.samples()));
                canvas.fill(from, middle(ROWS.size() - 1) - SWING / 2, Math.max(1, to - from), SWING / 2, ADC_COLOUR);
            }
            startUs += block.durationUs();
        }
    }

    private void gradients(int row, Function<Block, Trapezoid> axis, double fullHzPerM) {
        double startUs = 0;
        for (Block block : blocks) {
            Trapezoid lobe = axis.apply(block);
            double height = lobe.hzPerM() / fullHzPerM;
            double flatFromUs = startUs + lobe.delayUs() + lobe.riseUs();
            if (height != 0) {
                segment(row, startUs + lobe.delayUs(), 0, lobe.riseUs(), height, GRADIENT_COLOUR);
                segment(row, flatFromUs, height, lobe.flatUs(), height, GRADIENT_COLOUR);
                segment(row, flatFromUs + lobe.flatUs(), height, lobe.fallUs(), 0, GRADIENT_COLOUR);
            }
            startUs += block.durationUs();
        }
        peak(row, peakHzPerM(axis) / Hardware.HZ_PER_MT, " mT/m");
    }

    private double peakHzPerM(Function<Block, Trapezoid> axis) {
        return blocks.stream()
                .mapToDouble(block -> Math.abs(axis.apply(block).hzPerM()))
                .max()
                .orElseThrow();
    }

    private void peak(int row, double value, String unit) {
        canvas.text(Notes.figure(value) + unit, GAP, middle(row) + GAP / 2, Anchor.START, TEXT_SIZE, INK);
    }

    private void segment(int row, double fromUs, double from, double lengthUs, double to, int colour) {
        canvas.line(x(fromUs), middle(row) - SWING * from, x(fromUs + lengthUs), middle(row) - SWING * to, colour);
    }

    private double x(double timeUs) {
        return LEFT + PLOT_WIDTH * timeUs / durationUs;
    }

    private int middle(int row) {
        return top + row * ROW + ROW / 2;
    }
}
