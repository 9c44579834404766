package org.relaxmap.mri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Prior;
import org.relaxmap.engine.Settings;
import org.relaxmap.simulation.LineOrder;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Mishaps.Reach;

class RecordsTest {
    private static final Spoiling SPOILING = Spoiling.inBrain(50, 10);

    @Test
    void eachSettingChangesItsOwnComponentAlone() throws ReflectiveOperationException {
        Map<Class<?>, Object> others = Map.of(
                Method.class,
                Method.L1,
                Integer.class,
                7,
                Double.class,
                0.5,
                boolean.class,
                true,
                int.class,
                999,
                Set.class,
                Set.of(),
                List.class,
                List.of(0.5),
                Prior.class,
                Prior.PAPER,
                Spoiling.class,
                SPOILING);
        Settings before = Settings.of(Method.JOINT);
        for (RecordComponent changed : Settings.class.getRecordComponents()) {
            Object value = others.get(changed.getType());
            Object after = Settings.class
                    .getMethod("with" + StringUtils.capitalize(changed.getName()), changed.getType())
                    .invoke(before, value);
            for (RecordComponent each : Settings.class.getRecordComponents()) {
                assertThat(each.getAccessor().invoke(after))
                        .as("%s after a change of %s", each, changed)
                        .isEqualTo(
                                each.getName().equals(changed.getName())
                                        ? value
                                        : each.getAccessor().invoke(before));
            }
        }
    }

    @Test
    void eachMishapReachesItsOwnComponent() {
        Mishaps all = Mishaps.NONE
                .withMotion(1, 2)
                .withNod(3, 4)
                .withRestlessness(5, 6)
                .withBreathing(7)
                .withDrift(8)
                .withSpikes(9)
                .withGainsDb(List.of(10.0))
                .withPhaseFieldOfView(0.5)
                .withSpoiling(SPOILING)
                .withOrder(LineOrder.RANDOM);
        assertThat(all)
                .isEqualTo(new Mishaps(
                        new Reach(1, 2),
                        new Reach(3, 4),
                        new Reach(5, 6),
                        7,
                        8,
                        9,
                        List.of(10.0),
                        0.5,
                        SPOILING,
                        LineOrder.RANDOM));
    }

    @Test
    void theConstructorsRefusalReachesTheCallerAsItIs() {
        assertThatThrownBy(() -> Mishaps.NONE.withSpikes(-1))
                .isInstanceOf(BadInputException.class)
                .hasMessage("The spikes must number 0 or more, not -1.");
    }

    @Test
    void anUnknownComponentIsRefused() {
        assertThatThrownBy(() -> Records.with(Vec3.class, Vec3.ZERO, "w", 1.0)).hasMessage("Vec3 has no w");
    }
}
